import type { Interruption } from '../../api/records/agents.ts';
import { waitUntil } from '../../lib/system/wait.ts';
import type { HostedAgent } from './hosted-agent.ts';

const MAX_STOP_WAIT_MS = 8000;

/** Interrupts an agent, waits for that to take effect, and returns the outcome. */
export async function interruptAndWait(agent: HostedAgent): Promise<Interruption> {
  const { name, work, turnEvents, runtime } = agent;
  const turns = work.turns;
  const subagents = work.dismissibleSubagents.map(({ description }) => description);
  const wasBusy = agent.interrupt();
  // A queued message may begin the next turn at once.
  const hasStopped = (): boolean =>
    turns.length > 0
      ? !work.turns.some((turn) => turns.includes(turn))
      : agent.state !== 'working' && agent.state !== 'blocked';
  const isStopped = !wasBusy || !runtime || (await waitUntil(hasStopped, MAX_STOP_WAIT_MS));
  await turnEvents.allEmitted;
  const outcome = !wasBusy ? 'idle' : isStopped ? 'interrupted' : 'unchanged';
  return { agent: name, outcome, subagents, jobs: agent.describe().jobs };
}
