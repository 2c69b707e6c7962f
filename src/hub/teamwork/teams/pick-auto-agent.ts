import { ColabError } from '../../../lib/errors.ts';
import { pluralize } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Tasks } from '../tasks/tasks.ts';

const ROLE_KEYWORDS: Array<[role: string, words: RegExp]> = [
  ['reviewer', /\b(review|audit|critique|verify)\b/i],
  ['lead', /\b(plan|design|coordinate)\b/i],
];

/** Chooses for `@auto`: an idle agent before a busy one, then the role that the text calls for, then the least load. */
export function pickAutoAgent(
  services: { roster: Roster; deliveries: Deliveries; tasks: Tasks },
  text: string,
  sender: string,
): { name: string; why: string } {
  const { roster, deliveries, tasks } = services;
  const required = /@auto:([\w-]+)/i.exec(text)?.[1]?.toLowerCase();
  const wanted = required ?? ROLE_KEYWORDS.find(([, words]) => words.test(text))?.[0] ?? 'implementer';
  const hasRole = ({ spec }: HostedAgent, role: string): boolean => roleAndTagsOf(spec).includes(role);
  const loadOf = ({ name }: HostedAgent): number => deliveries.countFor(name) + tasks.countUnfinishedOf(name);
  const rank = (agent: HostedAgent): number[] => [
    Number(agent.outage !== null),
    Number(agent.state !== 'idle' || deliveries.waitingFor(agent.name, ['queued', 'typing'], 1).length > 0),
    hasRole(agent, wanted) ? 0 : hasRole(agent, 'reviewer') ? 2 : 1,
    loadOf(agent),
  ];
  const [agent] = roster
    .all()
    .filter(
      (each) =>
        each.runtime && each.state !== 'exited' && each.name !== sender && (!required || hasRole(each, required)),
    )
    .sort(
      (a, b) =>
        rank(a)
          .map((value, index) => value - (rank(b)[index] ?? 0))
          .find(Boolean) ?? 0,
    );
  if (!agent) throw new ColabError(`@auto found no running agent${required ? ` with the role ${required}` : ''}.`);
  return { name: agent.name, why: `${agent.state}, ${agent.spec.role}, ${pluralize(loadOf(agent), 'job')} waiting` };
}
