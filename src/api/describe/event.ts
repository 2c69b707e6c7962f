import { excerpt, pluralize } from '../../lib/text/phrases.ts';
import type { EventData, EventType, HubEvent } from '../events.ts';
import { OUTAGE_PHRASES } from './outage.ts';
import { TASK_PHRASES } from './task-event.ts';

type Phrases = { [Type in EventType]: (data: EventData[Type]) => string };

const RELEASE_VERBS = { released: 'released', expired: 'let expire', exited: 'exited, releasing' };

const DELIVERY_VERBS = { queued: 'awaits', delivered: 'received', answered: 'answered', failed: 'failed on' };

const PHRASES: Phrases = {
  ...TASK_PHRASES,
  'usage.recorded': ({ agent }) => `${agent}'s usage was read`,
  'agent.started': ({ agent }) => `${agent} started`,
  'agent.changed': ({ agent, state, activity }) => `${agent} is ${state}${activity ? `: ${activity}` : ''}`,
  'agent.idle': ({ agent }) => `${agent} is idle`,
  'agent.working': ({ agent }) => `${agent} is working`,
  'agent.blocked': ({ agent }) => `${agent} is blocked`,
  'agent.exited': ({ agent }) => `${agent} exited`,
  'agent.outage': ({ agent, cause, detail }) => `${agent} is ${OUTAGE_PHRASES[cause]}: ${detail}`,
  'agent.recovered': ({ agent }) => `${agent} takes mail again`,
  'agent.role': ({ agent, role }) => `${agent} is now ${role}`,
  'flow.started': ({ name }) => `/${name} started`,
  'flow.changed': ({ name, progress }) => `/${name} is at ${progress}`,
  'flow.ended': ({ name, status, outcome }) =>
    `/${name} ${{ cancelled: 'was ', failed: '', done: 'is ', running: 'is ' }[status]}${status}: ${excerpt(outcome)}`,
  'budget.warned': ({ percent }) => `${percent}% of the budget is used`,
  'budget.spent': () => 'the budget is spent',
  'budget.renewed': () => 'the budget starts again',
  'session.began': () => 'a fresh session began',
  'schedule.changed': ({ schedule }) => `schedule ${schedule} changed`,
  'agent.joined': ({ agent }) => `${agent} joined from outside`,
  'agent.status': ({ agent, status }) => `${agent} says: ${status}`,
  'agent.removed': ({ agent }) => `${agent} was removed`,
  'message.posted': ({ from, to, thread }) =>
    `${from} wrote${to.length > 0 ? ` to ${to.join(', ')}` : ''} in ${thread}`,
  'message.acknowledged': ({ agent, message }) => `${agent} acknowledged message ${message}`,
  'delivery.changed': ({ agent, message, state, reason }) =>
    `${agent} ${DELIVERY_VERBS[state]} message ${message}${reason ? ` (${reason})` : ''}`,
  'thread.read': ({ thread }) => `human read ${thread}`,
  'topic.changed': ({ agent, topic, subscribed }) => `${agent} ${subscribed ? 'joined' : 'left'} ${topic}`,
  'approval.requested': ({ agent, rule, gist = rule }) => `${agent} needs approval: ${gist}`,
  'approval.decided': ({ agent, rule, gist = rule, status }) =>
    `${agent} ${status === 'abandoned' ? 'stopped waiting' : `was ${status}`}: ${gist}`,
  'grant.given': ({ agent }) => `${agent} may repeat a command`,
  'grant.ended': ({ agent }) => `${agent} lost a grant`,
  'hub.halted': ({ by }) => `${by} halted the agents`,
  'hub.continued': ({ by }) => `${by} lifted the halt`,
  'reservation.granted': ({ agent, pattern }) => `${agent} reserved ${pattern}`,
  'reservation.renewed': ({ agent, pattern }) => `${agent} renewed ${pattern}`,
  'reservation.released': ({ agent, pattern, by, cause }) =>
    cause === 'released' && by !== agent
      ? `${agent} lost ${pattern} to ${by}`
      : `${agent} ${RELEASE_VERBS[cause]} ${pattern}`,
  'reservation.refused': ({ agent, wanted, holder }) => `${agent} was refused ${wanted}: ${holder} holds it`,
  'command.ran': ({ agent, command }) => `${agent} ran ${command}`,
  'file.edited': ({ agent, paths }) => `${agent} edited ${paths.join(', ')}`,
  'edit.collided': ({ agent, other, path }) => `${agent} and ${other} both edited ${path}`,
  'diff.recorded': ({ agent, paths, isRevert }) =>
    `${isRevert ? 'a revert' : `${agent}'s turn`} left a diff of ${pluralize(paths.length, 'file')}`,
  'diff.reverted': ({ agent, isRevert }) => (isRevert ? 'a revert was undone' : `${agent}'s turn was reverted`),
  'memory.changed': ({ agent, entry, file }) => `${agent} wrote ${entry} in ${file}`,
  'note.changed': ({ agent, key, deleted }) => `${agent} ${deleted ? 'deleted' : 'set'} the note ${key}`,
  'link.changed': ({ link }) => `link ${link} changed`,
  'settings.changed': () => 'the settings changed',
};

/** An event as a short phrase for people. */
export function describeEvent({ type, data }: HubEvent): string {
  // TypeScript cannot see that the phrase and the data belong to the same type.
  const phrase = PHRASES[type] as ((data: unknown) => string) | undefined;
  return phrase?.(data) ?? type;
}

export const EVENT_TYPES: readonly string[] = Object.keys(PHRASES);
