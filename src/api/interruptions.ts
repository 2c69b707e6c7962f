import type { Interruption } from './model.ts';

export function agentsWithOutcome(reports: Interruption[], wanted: Interruption['outcome']): string[] {
  return reports.flatMap(({ agent, outcome }) => (outcome === wanted ? agent : []));
}
