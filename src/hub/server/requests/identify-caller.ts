import * as z from 'zod';
import { agentName } from '../../../api/names.ts';
import type { Caller } from '../../../api/operations/index.ts';
import { validateInput } from '../../../api/protocol/validate-input.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { lineageOf } from '../../../lib/system/processes.ts';
import { everHostedNames } from '../../agents/launch/history.ts';
import { registerOutsideAgent } from '../../agents/outside-agents.ts';
import type { Services } from '../services.ts';

const hello = z.object({ pid: z.int(), launch: z.string().optional(), as: agentName.optional() });

/**
 * Decides who is on a new connection. Any process under a pane counts as that pane's agent, even if it has cleared its
 * environment.
 */
export function identifyCaller({ roster, store, settings }: Services, greeting: unknown): Caller {
  const { pid, launch, as } = validateInput(hello, greeting);
  const lineage = roster.all().length > 0 ? lineageOf(pid) : [];
  const hosted = roster
    .all()
    .find((agent) => agent.launch.id === launch || (agent.pane.running && lineage.includes(agent.pane.pid)));
  if (hosted) {
    if (as && as !== hosted.name)
      throw new ColabError(`This runs in ${hosted.name}'s pane, so it cannot act as ${as}.`);
    return { kind: 'hosted', name: hosted.name };
  }
  if (launch !== undefined) throw new ColabError('This was started by an agent that is no longer running.');
  if (as === undefined) return { kind: 'operator', name: HUMAN };

  const configured = settings.current.agents.map(({ name }) => name);
  if (roster.find(as) || configured.includes(as) || everHostedNames(store).includes(as)) {
    throw new ColabError(`${as} is the name of a hosted agent. Choose another.`);
  }
  registerOutsideAgent(store, as);
  return { kind: 'outside', name: as };
}
