import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { FlowRun } from '../../../api/records/teamwork.ts';
import { ColabError } from '../../../lib/errors.ts';
import { type Client, findHub } from '../../common/connect.ts';
import { describeOutcome, describeReport, describeRuns } from '../../common/describe-teamwork.ts';
import { watchUntil } from '../../common/watch.ts';
import { type CommonOptions, jsonOption, textOf, warn, withHub } from '../with-hub.ts';

const RESTART_PATIENCE_MS = 60_000;
const RETRY_MS = 250;

export function addFlowCommands(program: Command): void {
  program
    .command('flow')
    .description('run a flow, such as fix, feature or audit')
    .argument('<name>', 'the flow; or cancel or retry')
    .argument('[text...]', 'its task, or - to read standard input; for cancel and retry, its id')
    .option('--wait', 'wait for it, print its outcome, and exit 0 only if it is done')
    .addOption(jsonOption())
    .action(async (name: string, words: string[], options: CommonOptions & { wait?: boolean }) => {
      const task = await textOf(words);
      await withHub(options, async (client) => {
        const started = await (name === 'cancel' || name === 'retry'
          ? client.call(`flows.${name}`, { id: task || undefined })
          : client.call('flows.start', { name, task, cwd: client.place.cwd }));
        if (!options.wait) return { data: started, text: describeRuns([started]) };
        const run = await outcomeOf(client, started.id);
        process.exitCode = run.status === 'done' ? 0 : 1;
        return { data: run, text: describeOutcome(run, client.place.root) };
      });
    });
  program
    .command('flows')
    .description('list the latest flows and where they are')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const runs = await call('flows.list', {});
        return { data: runs, text: describeRuns(runs) };
      }),
    );
  program
    .command('usage')
    .description('show the tokens used, by agent and by flow')
    .addOption(jsonOption())
    .action((options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const report = await call('usage.report', {});
        return { data: report, text: describeReport(report) };
      }),
    );
}

/** Waits until the flow ends or stalls, through a restart of the hub too. */
async function outcomeOf(client: Client, id: string, isRestarted = false): Promise<FlowRun> {
  let shown = '';
  try {
    return await watchUntil(client, async (event) => {
      if (event && !event.type.startsWith('flow.')) return undefined;
      const run = await client.call('flows.get', { id });
      if (run.progress !== shown && run.status === 'running') warn([run.progress]);
      shown = run.progress;
      // A hub that has just started has yet to bring its agents back.
      const isStuck = run.stalled !== null && !(isRestarted && /not running/.test(run.stalled));
      return run.status !== 'running' || isStuck ? run : undefined;
    });
  } catch (error) {
    if (!(error instanceof ColabError && error.code === 'no-hub')) throw error;
    for (const deadline = Date.now() + RESTART_PATIENCE_MS; Date.now() < deadline; await sleep(RETRY_MS)) {
      const again = await findHub(client.place);
      if (again) return outcomeOf(again, id, true).finally(() => again.connection.close());
    }
    throw error;
  }
}
