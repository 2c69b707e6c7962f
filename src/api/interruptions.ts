import type { Interruption } from './records/agents.ts';

export function agentsWithOutcome(reports: Interruption[], wanted: Interruption['outcome']): string[] {
  return reports.flatMap(({ agent, outcome }) => (outcome === wanted ? agent : []));
}
