import { locateRepository } from '../../../../api/location/repository.ts';
import type { OutputOf } from '../../../../api/operations/index.ts';
import type { Agent } from '../../../../api/records/agents.ts';
import type { Need } from '../../../../api/records/hub.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { indent } from '../../../../lib/text/phrases.ts';
import { printableLine } from '../../../../lib/text/printable.ts';
import { findHub } from '../../../common/connect.ts';
import { describeAgents } from '../../../common/describe.ts';
import { reportUnresponsiveHub } from '../../../common/heartbeat.ts';
import type { Output } from '../../define.ts';
import { print, warn } from '../../shell/output.ts';

const MAX_NEEDS_SHOWN = 10;

const REMEDIES: Record<Need['kind'], (id: string, agent: Agent | undefined) => string> = {
  halt: () => 'colab continue',
  approval: (id) => `colab approve ${id}, or colab deny ${id}`,
  pane: () => 'colab, to see to its pane',
  outage: (name, agent) =>
    `it goes on by itself; ${agent?.outage?.retryAt ? `colab send /retry ${name} tries now, and ` : ''}colab send /handoff ${name} OTHER moves its work`,
  silent: (name) => `colab interrupt ${name}, or colab restart ${name}`,
  undeliverable: (name, agent) =>
    `${agent ? 'colab restart' : 'colab up --agents'} ${name}, or colab send /cancel ${name}`,
  question: (id) => `colab send --reply-to ${id} TEXT`,
  failed: (id) => `colab send /retry ${id}, or colab send /cancel ${id}`,
  paused: () => 'colab continue',
  flow: (id) => `colab flow retry ${id}`,
  task: (id) => `colab task show ${id}`,
};

export async function status(options: { json?: boolean }): Promise<Output> {
  const location = locateRepository();
  const client = await findHub(location);
  if (!client) {
    const loss = (await import('../../../../hub/health/store-protection/lost-store.ts')).describeStoreLoss(
      location.root,
    );
    if (loss) warn([loss]);
    if (options.json) print({ data: { hub: null, agents: [] }, text: '' }, options);
    throw new ColabError('The hub is not running. Start it with "colab" or "colab up".');
  }
  reportUnresponsiveHub(client);
  const [current, needs] = await Promise.all([client.call('hub.status', {}), client.call('hub.needs', {})]).finally(
    () => client.connection.close(),
  );
  return { data: { ...current, needs }, text: describeStatus(current, needs) };
}

function describeStatus(status: OutputOf<'hub.status'>, needs: Need[]): string {
  // The hub of an earlier release, which may still be running, sends no warnings.
  const { hub, agents, outside, halted, warnings = [] } = status;
  const shown = needs.slice(0, MAX_NEEDS_SHOWN).map(({ kind, id, agent, text }) => {
    const hosted = agents.find(({ name }) => name === agent);
    return `${agent}: ${printableLine(text)}\n  → ${REMEDIES[kind](id, hosted)}`;
  });
  if (needs.length > MAX_NEEDS_SHOWN) shown.push(`and ${needs.length - MAX_NEEDS_SHOWN} more`);
  return [
    `Hub ${hub.pid} serves ${hub.root}${halted ? ', and is halted' : ''}`,
    describeAgents(agents),
    outside.length > 0 && `Outside agents: ${outside.join(', ')}`,
    warnings.length > 0 && `\nIn the last day\n${indent(warnings.join('\n'))}`,
    shown.length > 0 && `\nNeeds you\n${indent(shown.join('\n'))}`,
  ]
    .filter(Boolean)
    .join('\n');
}
