import type { FlowSummary } from '../../../api/records/teamwork.ts';
import type { Client } from '../../common/connect.ts';
import { describeFlowRuns, describeUsageReport } from '../../common/describe-teamwork.ts';
import { type Command, shellCommand, slashCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, flag, json, text } from '../parameters.ts';
import { firstWord, required } from '../slash-arguments.ts';

export const flowCommands = {
  flow: standaloneCommand('run a flow, such as fix, feature or audit', {
    params: {
      name: argument('<name>', {
        help: 'the flow; or cancel or retry',
        optionalInSlash: true,
        offers: async () => (await import('./standalone/flow.ts')).flowOffers(),
      }),
      words: argument('[text...]', { help: 'its task, or - to read standard input; for cancel and retry, its id' }),
      wait: flag('--wait', 'wait for it, print its outcome, and exit 0 only if it is done'),
      json,
    },
    run: async (values) => (await import('./standalone/flow.ts')).runFlow(values),
    slash: {
      usage: '[cancel|retry] [ID]',
      summary: 'List the flows, cancel one, or retry a stalled step',
      choices: ['cancel', 'retry'],
      offers: ([action = '', id]) => ['cancel', 'retry'].includes(action) && !id && OFFERS.flows,
      parse(typed) {
        const [name, ...words] = firstWord(typed);
        return { name, words };
      },
      async run(client, { name, words: [rest = ''] }) {
        if (!name) return describeFlowRuns(await client.call('flows.list', { limit: 20 }));
        if (name !== 'cancel' && name !== 'retry') return startFlow(client, name, rest);
        const run = await client.call(`flows.${name}`, { id: rest.trim() || undefined });
        return `${name === 'cancel' ? 'Cancelled' : 'Retrying'} /${run.name}.`;
      },
    },
  }),
  flows: shellCommand('list the latest flows and where they are', {
    run: ({ call }) => call('flows.list', {}),
    describe: describeFlowRuns,
  }),
  usage: shellCommand('show the tokens used, by agent and by flow', {
    run: ({ call }) => call('usage.report', {}),
    describe: describeUsageReport,
  }),
};

/** Each flow, built in or the repository's own, is a slash command of its name. */
export function flowEntry({ name, description }: FlowSummary): Command {
  return slashCommand(description || 'Run your flow', {
    usage: name === 'watch' ? 'NAME' : 'TEXT',
    params: { task: text('[text]') },
    run: (client, { task }) => startFlow(client, name, task),
  });
}

async function startFlow({ call, location }: Client, name: string, typed: string | undefined): Promise<string> {
  const task = required(typed, name === 'watch' ? "The agent's name" : 'The task');
  const run = await call('flows.start', { name, task, cwd: location.cwd });
  return `Started /${run.name} in the thread ${run.thread}.`;
}
