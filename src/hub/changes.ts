import type { HostedAgent } from '../agents/hosted-agent.ts';
import type { Prompt } from '../agents/work/events.ts';
import type { Turn } from '../agents/work/turn.ts';
import { withoutEnvelope } from '../delivery/envelope.ts';
import { logFault } from '../system/log.ts';
import type { Services } from './services.ts';

// What a job changes is recorded when it ends, and meanwhile after a pause that doubles each time.
const FIRST_PAUSE_MS = 10_000;

interface Trail {
  /** What it was last asked. */
  prompt: string;
  /** What ran in its background when its changes were last recorded. Empty during a turn. */
  background: string[];
  timer?: NodeJS.Timeout;
}

/** Keeps a diff open for as long as an agent can change files: through each turn, and while anything of its runs on. */
export function recordChanges({ roster, diffs, receipts, deliveries }: Services): void {
  const trails = new WeakMap<HostedAgent, Trail>();

  function trailOf(agent: HostedAgent): Trail {
    const trail = trails.get(agent) ?? { prompt: '', background: [] };
    trails.set(agent, trail);
    return trail;
  }

  function promptOf(agent: HostedAgent, turn: Turn, prompt: Prompt | undefined): string {
    if (prompt && !prompt.continues) return withoutEnvelope(prompt.text);
    const [delivery] = receipts.takenIn(turn);
    return delivery ? withoutEnvelope(deliveries.contentOf(delivery).text) : trailOf(agent).prompt;
  }

  /** Records what is open, and opens another diff if something still runs. */
  async function record(agent: HostedAgent, pause: number): Promise<void> {
    const trail = trailOf(agent);
    const { subagents, jobs } = agent.describe();
    clearTimeout(trail.timer);
    trail.background = [...jobs, ...subagents];
    if (trail.background.length === 0) return void (await diffs.turnEnded(agent.name));
    trail.timer = setTimeout(() => record(agent, pause * 2).catch(logFault), pause).unref();
    await diffs.turnEnded(agent.name, `In the background: ${trail.background.join(', ')}`);
  }

  roster.on('prompted', (agent, turn, prompt, waitFor) => {
    const trail = trailOf(agent);
    clearTimeout(trail.timer);
    Object.assign(trail, { prompt: promptOf(agent, turn, prompt), background: [] });
    waitFor(diffs.turnBegan(agent.name, agent.launch.tree, trail.prompt, agent.jobs));
  });

  roster.on('turnEnding', (agent, turn, waitFor) => {
    // An urgent message was answered in the middle of a turn that waits for its subagents.
    if (agent.work.turns.some(({ beganAt }) => beganAt < turn.beganAt)) return;
    agent.jobs.endCalls();
    waitFor(agent.jobs.look().then(() => record(agent, FIRST_PAUSE_MS)));
  });

  roster.on('changed', (agent) => {
    const { background } = trailOf(agent);
    if (background.length === 0 || agent.work.turns.length > 0 || agent.reports.isEnding) return;
    const { subagents, jobs } = agent.describe();
    if (background.some((each) => ![...jobs, ...subagents].includes(each)))
      record(agent, FIRST_PAUSE_MS).catch(logFault);
  });
}
