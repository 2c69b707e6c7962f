import type { HandlersOf } from '../../../api/operations/index.ts';
import type { Budget } from '../../agents/usage/budget.ts';
import type { Ledger } from '../../agents/usage/tracker.ts';
import type { Flows } from '../flows/flows.ts';
import type { Sessions } from './sessions.ts';

const MOST_FLOWS = 20;

export function usageHandlers(services: {
  ledger: Ledger;
  budget: Budget;
  flows: Flows;
  sessions: Sessions;
}): HandlersOf<'usage'> {
  const { ledger, budget, flows, sessions } = services;
  return {
    'usage.report': () => {
      const since = sessions.beganAt;
      const runs = flows.list({ running: false, limit: MOST_FLOWS }).filter(({ createdAt }) => createdAt >= since);
      return {
        agents: ledger.agents(since).map((agent) => ({ agent, ...ledger.total({ agent, since }) })),
        flows: runs.map(({ id, thread, agents }) => ({ id, thread, agents, ...ledger.total({ flow: id }) })),
        budget: budget.state(),
      };
    },
  };
}
