import type { HandlersOf } from '../../../api/operations/index.ts';
import type { Budget } from '../../agents/usage/budget.ts';
import type { UsageTracker } from '../../agents/usage/tracker.ts';
import type { Flows } from '../flows/flows.ts';
import type { Sessions } from './sessions.ts';

const MAX_FLOWS = 20;

export function usageHandlers(services: {
  usageTracker: UsageTracker;
  budget: Budget;
  flows: Flows;
  sessions: Sessions;
}): HandlersOf<'usage'> {
  const { usageTracker, budget, flows, sessions } = services;
  return {
    'usage.report': () => {
      const since = sessions.beganAt;
      const runs = flows.list({ running: false, limit: MAX_FLOWS }).filter(({ createdAt }) => createdAt >= since);
      return {
        agents: usageTracker
          .agentsWithUsage(since)
          .map((agent) => ({ agent, ...usageTracker.total({ agent, since }) })),
        flows: runs.map(({ id, thread, agents }) => ({ id, thread, agents, ...usageTracker.total({ flow: id }) })),
        budget: budget.state(),
      };
    },
  };
}
