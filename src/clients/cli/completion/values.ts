import { EVENT_TYPES } from '../../../api/describe/event.ts';
import { locateRepository } from '../../../api/location/repository.ts';
import { IMPORTANCES } from '../../../api/records/mail.ts';
import { RUNTIME_NAMES } from '../../../api/runtimes.ts';
import { BUILT_IN_FLOWS } from '../../../settings/built-in-flows.ts';
import { readFlowFiles } from '../../../settings/files/flow-files.ts';
import { OFFERS, type Offer, type Offers } from '../../common/commands/offers.ts';
import { findHub } from '../../common/connect.ts';
import { MCP_CLIENTS } from '../../mcp/client-config.ts';
import { AWAITED_STATES } from '../commands/events.ts';

const PATIENCE_MS = 2000;

type Source = () => Offer[] | Promise<Offer[]>;

const agents = fromHub(OFFERS.agents);
const hosted = fromHub(OFFERS.hostedAgents);

/** By the name of an argument or a flag, after its command's where that name means several things. */
const SOURCES: Record<string, Source> = {
  agent: agents,
  agents: hosted,
  assignee: agents,
  cc: agents,
  client: oneOf(MCP_CLIENTS),
  for: oneOf([...AWAITED_STATES, ...EVENT_TYPES]),
  importance: oneOf(IMPORTANCES),
  runtime: oneOf(RUNTIME_NAMES),
  role: fromHub(OFFERS.roles),
  team: fromHub(OFFERS.teams),
  thread: fromHub(OFFERS.threads),
  type: oneOf(EVENT_TYPES),
  'approve id': fromHub(OFFERS.requests),
  'deny id': fromHub(OFFERS.requests),
  'diff id': fromHub(OFFERS.diffs),
  'export name': async () => [['chat'], ...(await agents())],
  'flow name': flows,
  'restart agent': hosted,
  'revert id': fromHub(OFFERS.diffs),
  'run agents': oneOf(RUNTIME_NAMES.filter((name) => name !== 'custom')),
  'send text': async () => (await agents()).map(([name]) => [`@${name}`]),
  'stop agent': hosted,
  'up agents': oneOf(RUNTIME_NAMES.filter((name) => name !== 'custom')),
  'note key': fromHub(OFFERS.notes),
  'release globs': fromHub(OFFERS.reservations),
  'revoke id': fromHub(OFFERS.grants),
  'task id': fromHub(OFFERS.tasks),
};

export async function valuesFor(command: string, slot: string): Promise<Offer[]> {
  return (SOURCES[`${command} ${slot}`] ?? SOURCES[slot])?.() ?? [];
}

function flows(): Offer[] {
  const own = readFlowFiles(locateRepository().root).flatMap(({ flow }) => flow ?? []);
  const described = new Map([...BUILT_IN_FLOWS, ...own].map(({ name, description }) => [name, description]));
  return [...described, ['cancel', 'cancel a running flow'], ['retry', 'retry a stalled flow']];
}

function oneOf(words: readonly string[]): Source {
  return () => words.map((word) => [word]);
}

/** Tab never starts a hub. */
function fromHub(ask: Offers): Source {
  return async () => {
    const client = await findHub(locateRepository(), { quiet: true, patienceMs: PATIENCE_MS }).catch(() => undefined);
    return client ? ask(client.call).finally(() => client.connection.close()) : [];
  };
}
