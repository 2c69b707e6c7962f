import { setTimeout as sleep } from 'node:timers/promises';
import { locateRepository } from '../../../../api/location/repository.ts';
import type { FlowRun } from '../../../../api/records/teamwork.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { type Client, findHub } from '../../../common/connect.ts';
import { describeFlowOutcome, describeFlowRuns } from '../../../common/describe-teamwork.ts';
import { watchUntil } from '../../../common/watch.ts';
import type { Output } from '../../define.ts';
import type { Offer } from '../../offers.ts';
import { warn } from '../../shell/output.ts';
import { textWithStandardInput } from '../../shell/standard-input.ts';
import { withHub } from '../../shell/with-hub.ts';

const MAX_RESTART_WAIT_MS = 60_000;
const RETRY_MS = 250;

export async function runFlow(options: { name: string; words: string[]; wait?: boolean }): Promise<Output> {
  const { name, words, wait } = options;
  const task = await textWithStandardInput(words);
  return withHub({}, async (client) => {
    const started = await (name === 'cancel' || name === 'retry'
      ? client.call(`flows.${name}`, { id: task || undefined })
      : client.call('flows.start', { name, task, cwd: client.location.cwd }));
    if (!wait) return { data: started, text: describeFlowRuns([started]) };
    const run = await waitForOutcome(client, started.id);
    return { data: run, text: describeFlowOutcome(run, client.location.root), failed: run.status !== 'done' };
  });
}

/** Reads the repository's flows from their files, so that Tab works with no hub. */
export async function flowOffers(): Promise<Offer[]> {
  const { BUILT_IN_FLOWS } = await import('../../../../settings/built-in-flows.ts');
  const { readFlowFiles } = await import('../../../../settings/files/flow-files.ts');
  const own = readFlowFiles(locateRepository().root).flatMap(({ flow }) => flow ?? []);
  const described = new Map([...BUILT_IN_FLOWS, ...own].map(({ name, description }) => [name, description]));
  return [...described, ['cancel', 'cancel a running flow'], ['retry', 'retry a stalled flow']];
}

/** Waits until the flow ends or stalls, through a restart of the hub too. */
async function waitForOutcome(client: Client, id: string, isRestarted = false): Promise<FlowRun> {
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
    for (const deadline = Date.now() + MAX_RESTART_WAIT_MS; Date.now() < deadline; await sleep(RETRY_MS)) {
      const again = await findHub(client.location);
      if (again) return waitForOutcome(again, id, true).finally(() => again.connection.close());
    }
    throw error;
  }
}
