import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '../../../lib/system/wait.ts';
import type { Runtime } from '../runtimes/runtime.ts';
import { recordsSince } from './recent-records.ts';
import type { WorkTracker } from './tracker.ts';
import type { Turn, TurnOutcome } from './turn.ts';

const MAX_RECORD_WAIT_MS = 2000;
const COMPARED_PREFIX_LENGTH = 20;
const RECHECK_MS = 100;

interface AgentView {
  runtime: Runtime | undefined;
  work: WorkTracker;
  conversationFile: string | undefined;
}

/** Completes a turn's outcome from the CLI's conversation file, which has errors and reset times that hooks lack. */
export async function explainOutcome(agent: AgentView, turn: Turn, outcome: TurnOutcome): Promise<TurnOutcome> {
  const { runtime, work, conversationFile } = agent;
  const isAnswerUncertain = outcome.kind === 'answered' && (runtime?.hooks.answerHookFiresOnError || runtime?.answerIn);
  if (!isAnswerUncertain && !['failed', 'unanswered', 'interrupted'].includes(outcome.kind)) return outcome;
  if (runtime?.hooks.answerHookFiresOnError)
    await waitUntil(() => work.terminalSignal !== 'working' || work.turns.length > 0, MAX_RECORD_WAIT_MS);
  const read = async (): Promise<unknown[]> =>
    conversationFile === undefined ? [] : recordsSince(conversationFile, turn.lastPromptAt);
  let records = await read();
  const expectsFailureRecord = outcome.kind === 'failed' && runtime?.failureIn !== undefined;
  const deadline = Date.now() + MAX_RECORD_WAIT_MS;
  while (expectsFailureRecord && !runtime.failureIn?.(records) && Date.now() < deadline)
    records = await sleep(RECHECK_MS).then(read);
  // If colab stopped the turn for an outage, that outage is the cause, whatever the file says of the stop.
  const failure =
    turn.stoppedForOutage ?? runtime?.failureIn?.(records) ?? (outcome.kind === 'failed' ? outcome.failure : undefined);
  if (!failure) {
    const text = outcome.kind === 'interrupted' ? undefined : runtime?.answerIn?.(records);
    // The file may lag behind the hook, so its answer is used only if that contains the start of the hook's answer.
    return text?.includes(outcome.kind === 'answered' ? outcome.text.trim().slice(0, COMPARED_PREFIX_LENGTH) : '')
      ? { kind: 'answered', text }
      : outcome;
  }
  return {
    kind: 'failed',
    failure: { ...failure, promptDropped: runtime?.droppedPrompt?.(records) ?? failure.promptDropped },
  };
}
