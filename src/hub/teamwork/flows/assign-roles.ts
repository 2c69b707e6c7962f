import type { AgentSpec } from '../../agents/spec.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';

/**
 * Gives each role to an agent that has it as its role, tag or name, or else to the agent with the fewest roles so far.
 * So two roles go to different agents if there are two; if there is only one agent, it takes every role.
 */
export function assignRoles(roles: string[], agents: AgentSpec[]): Record<string, string> {
  const agentByRole = new Map<string, string>();
  const roleCountOf = ({ name }: AgentSpec): number =>
    [...agentByRole.values()].filter((other) => other === name).length;
  // The lead is assigned last, so that its choice does not affect who reviews whom.
  const wanted = [...new Set(roles)].sort((a, b) => Number(a === 'lead') - Number(b === 'lead'));
  for (const role of wanted) {
    const agent = agents.find((each) => [each.name, ...roleAndTagsOf(each)].includes(role));
    if (agent) agentByRole.set(role, agent.name);
  }
  for (const role of wanted.filter((each) => !agentByRole.has(each))) {
    // A reviewer is a poor implementer, since each of its edits needs approval. It should not review its own plan
    // either.
    const cost = (agent: AgentSpec): number =>
      roleCountOf(agent) +
      (role === 'implementer' && agent.role === 'reviewer' ? 100 : 0) +
      (agentByRole.get('reviewer') === agent.name ? 0.5 : 0);
    const [agent] = agents.toSorted((a, b) => cost(a) - cost(b));
    if (agent) agentByRole.set(role, agent.name);
  }
  return Object.fromEntries(agentByRole);
}
