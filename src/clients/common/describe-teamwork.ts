import { describeFlowReport } from '../../api/describe/flow-report.ts';
import type { BudgetState, FlowRun, SavedSession, Schedule, UsageReport } from '../../api/records/teamwork.ts';
import type { Usage } from '../../api/records/usage.ts';
import { excerpt, formatDateAndTime, formatTable } from '../../lib/text/phrases.ts';

const withCommas = (amount: number): string => String(amount).replace(/\B(?=(\d{3})+$)/g, ',');

export function describeUsage({ input, cached, output, cost }: Usage): string {
  return [
    `${withCommas(input)} in`,
    `${withCommas(output)} out`,
    cached > 0 && `${withCommas(cached)} cached`,
    cost !== null && `$${cost.toFixed(2)}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeBudget({ tokens, usd, percent }: BudgetState): string {
  const limits = [
    tokens.limit > 0 && `${withCommas(tokens.limit)} tokens`,
    usd.limit > 0 && `$${usd.limit.toFixed(2)}`,
  ];
  return `${percent}% of ${limits.filter(Boolean).join(' or ')}`;
}

export function describeUsageReport({ agents, flows, budget }: UsageReport): string {
  const rows = [
    ...agents.map((usage) => [usage.agent, describeUsage(usage)]),
    ...flows.map((usage) => [usage.thread, describeUsage(usage)]),
    ...(budget ? [['budget', describeBudget(budget)]] : []),
  ];
  return formatTable(['USED BY', 'TOKENS'], rows, 'No tokens have been used.');
}

export function describeFlowRuns(runs: FlowRun[]): string {
  const rows = runs.map(({ id, name, status, progress, stalled, task }) => [
    id,
    name,
    stalled ? 'stalled' : status,
    stalled ?? (status === 'running' ? progress : ''),
    excerpt(task, 60),
  ]);
  return formatTable(['ID', 'FLOW', 'STATUS', 'AT', 'TASK'], rows, 'No flow has run.');
}

/** How a flow ended, or why it has stalled. */
export function describeFlowOutcome({ stalled, outcome, report }: FlowRun, root: string): string {
  if (stalled) return `Stalled: ${stalled}. "colab status" says how to go on.`;
  return [outcome, report && describeFlowReport(report, root).join('\n')].filter(Boolean).join('\n\n');
}

export function describeSessions(sessions: SavedSession[]): string {
  const rows = sessions.map(({ id, name, savedAt, agents }) => [
    name ?? id,
    formatDateAndTime(savedAt),
    agents.join(', '),
  ]);
  return formatTable(['SESSION', 'SAVED', 'AGENTS'], rows, 'No session has been saved.');
}

export function describeSchedules(schedules: Schedule[]): string {
  const rows = schedules.map(({ id, kind, when, nextAt, text }) => [
    id,
    kind === 'once' ? kind : `${kind} ${when}`,
    formatDateAndTime(nextAt),
    excerpt(text, 80),
  ]);
  return formatTable(['ID', 'WHEN', 'NEXT', 'WHAT'], rows, 'Nothing is scheduled.');
}
