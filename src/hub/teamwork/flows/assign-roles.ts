import type { AgentSpec } from '../../agents/spec.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';

/**
 * Gives each role to an agent: one that has it as its role, tag or name, else the one with the
 * fewest parts so far. So two roles go to two agents where there are two, and one agent takes all.
 */
export function assignRoles(roles: string[], agents: AgentSpec[]): Record<string, string> {
  const parts = new Map<string, string>();
  const partsOf = ({ name }: AgentSpec): number => [...parts.values()].filter((other) => other === name).length;
  // The lead is given last, so that it does not decide who reviews whom.
  const wanted = [...new Set(roles)].sort((a, b) => Number(a === 'lead') - Number(b === 'lead'));
  for (const role of wanted) {
    const agent = agents.find((each) => [each.name, ...roleAndTagsOf(each)].includes(role));
    if (agent) parts.set(role, agent.name);
  }
  for (const role of wanted.filter((each) => !parts.has(each))) {
    // A reviewer's edits would each need approval, and it should not review its own plan.
    const cost = (agent: AgentSpec): number =>
      partsOf(agent) +
      (role === 'implementer' && agent.role === 'reviewer' ? 100 : 0) +
      (parts.get('reviewer') === agent.name ? 0.5 : 0);
    const [agent] = agents.toSorted((a, b) => cost(a) - cost(b));
    if (agent) parts.set(role, agent.name);
  }
  return Object.fromEntries(parts);
}
