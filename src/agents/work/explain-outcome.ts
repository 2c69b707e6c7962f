import { setTimeout as sleep } from 'node:timers/promises';
import { waitUntil } from '../../system/wait.ts';
import type { Runtime } from '../runtimes/runtime.ts';
import { recordsSince } from './cli-records.ts';
import type { Failure } from './events.ts';
import type { Turn, TurnOutcome } from './turn.ts';
import type { Work } from './work.ts';

const RECORD_ARRIVES_MS = 2000;
const RECHECK_MS = 100;

interface Subject {
  runtime: Runtime | undefined;
  work: Work;
  /** The CLI's own record of its conversation. */
  recordFile: string | undefined;
}

/** Completes how a turn ended from the CLI's own records, which hold errors and reset times that no hook brings. */
export async function explainOutcome(agent: Subject, turn: Turn, outcome: TurnOutcome): Promise<TurnOutcome> {
  const { runtime, work, recordFile } = agent;
  const isInDoubt = outcome.kind === 'answered' && runtime?.hooks.answersAfterErrors === true;
  if (!isInDoubt && !['failed', 'unanswered', 'interrupted'].includes(outcome.kind)) return outcome;
  if (runtime?.hooks.answersAfterErrors)
    await waitUntil(() => work.signal !== 'working' || work.turns.length > 0, RECORD_ARRIVES_MS);
  const read = async (): Promise<Failure | undefined> =>
    recordFile === undefined ? undefined : runtime?.failureIn?.(await recordsSince(recordFile, turn.lastPromptAt));
  let recorded = await read();
  const deadline = Date.now() + (outcome.kind === 'failed' && runtime?.failureIn ? RECORD_ARRIVES_MS : 0);
  while (!recorded && Date.now() < deadline) recorded = await sleep(RECHECK_MS).then(read);
  const known = turn.stoppedFor ?? (outcome.kind === 'failed' ? outcome.failure : undefined);
  // What colab read on the screen before it stopped the turn is the cause; the record may only say "cancelled".
  const failure = turn.stoppedFor ? { ...recorded, ...turn.stoppedFor } : (recorded ?? known);
  return failure ? { kind: 'failed', failure } : outcome;
}
