import type { FlowSummary } from '../../../../api/records/teamwork.ts';
import { BUILT_IN_FLOWS } from '../../../../settings/built-in-flows.ts';
import type { Client } from '../../connect.ts';
import { describeRuns } from '../../describe-teamwork.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, required, type SlashCommand } from '../slash-arguments.ts';

export const flowCommands: SlashCommand[] = [
  ...BUILT_IN_FLOWS.map(flowCommand),
  {
    name: 'flow',
    args: '[cancel|retry] [ID]',
    summary: 'List the flows, cancel one, or retry a stalled step',
    choices: ['cancel', 'retry'],
    offers: ([action = '', id]) => ['cancel', 'retry'].includes(action) && !id && OFFERS.flows,
    async run(client, rest) {
      const [word, more] = firstWord(rest);
      if (word === '') return describeRuns(await client.call('flows.list', { limit: 20 }));
      if (word !== 'cancel' && word !== 'retry') return start(client, word, more);
      const { name } = await client.call(`flows.${word}`, { id: more.trim() || undefined });
      return `${word === 'cancel' ? 'Cancelled' : 'Retrying'} /${name}.`;
    },
  },
];

export function flowCommand({ name, description }: FlowSummary): SlashCommand {
  return {
    name,
    args: name === 'watch' ? 'NAME' : 'TEXT',
    summary: description || 'Run your flow',
    run: (client, rest) => start(client, name, rest),
  };
}

async function start({ call, place }: Client, name: string, task: string): Promise<string> {
  const run = await call('flows.start', {
    name,
    task: required(task, name === 'watch' ? "The agent's name" : 'The task'),
    cwd: place.cwd,
  });
  return `Started /${run.name} in the thread ${run.thread}.`;
}
