import { describeEvent } from '../../src/api/describe/event.ts';
import type { HubEvent } from '../../src/api/events.ts';
import { HUMAN } from '../../src/api/records/mail.ts';
import { agentColor } from '../../src/clients/console/components/agent-labels.ts';
import { clamp } from '../../src/clients/console/drawing/rect.ts';
import { query, whileOn } from '../../src/clients/console/queries.ts';
import type { State } from '../../src/clients/console/state.ts';
import { type Line, span } from '../../src/clients/console/text/spans.ts';
import { clock } from '../../src/lib/text/phrases.ts';

// What the chat and the header do not show already.
const TYPES = [
  'agent.started',
  'agent.joined',
  'agent.status',
  'agent.exited',
  'agent.removed',
  'agent.recovered',
  'approval.',
  'hub.',
  'task.',
  'flow.started',
  'flow.ended',
  'budget.',
  'agent.role',
  'reservation.g',
  'reservation.rel',
  'reservation.ref',
  'edit.',
  'diff.',
  'topic.',
  'command.',
  'file.',
];
const MAX_ROWS = 8;

export const activity = query(
  TYPES,
  (call) => call('events.list', { types: TYPES, limit: MAX_ROWS }),
  whileOn('dashboard'),
);

/** The feed's part of a chat column of this height, with its border. */
export function activityHeight(column: number): number {
  return column < 15 ? 0 : clamp(Math.floor(column / 5), 4, MAX_ROWS + 2);
}

export function activityLines(state: State, rows: number): Line[] {
  return (activity.latest(state) ?? []).slice(-rows).map((event) => eventLine(event, state));
}

export function eventLine(event: HubEvent, state: State): Line {
  const text = describeEvent(toReader(event));
  const named = 'agent' in event.data ? event.data.agent : 'from' in event.data ? event.data.from : '';
  const actor = text.startsWith(named) ? named : '';
  return [
    span(`${clock(event.at)} `, { fg: state.theme.muted }),
    span(actor, { fg: agentColor(actor, state) }),
    span(text.slice(actor.length)),
  ];
}

/** The screens call the human "you". */
function toReader(event: HubEvent): HubEvent {
  return JSON.parse(JSON.stringify(event), (_, value) => (value === HUMAN ? 'you' : value));
}
