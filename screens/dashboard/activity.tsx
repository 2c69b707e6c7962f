import type { ReactNode } from 'react';
import { describeEvent } from '../../src/api/describe/event.ts';
import type { HubEvent } from '../../src/api/events.ts';
import { HUMAN } from '../../src/api/records/mail.ts';
import { clamp } from '../../src/clients/console/drawing/rect.ts';
import { formatClockTime } from '../../src/lib/text/phrases.ts';
import { contentSize, Lines, Panel, type Rect } from '../kit/components.ts';
import { query, useAppearance, useQuery } from '../kit/hooks.ts';
import { type Appearance, agentColor, type Line, span } from '../kit/text.ts';

// The events that the chat and the header do not show already.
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

export const recentActivity = query(TYPES, (call) => call('events.list', { types: TYPES, limit: MAX_ROWS }));

/** The rows, border included, that the activity panel takes from a chat column of this height. */
export function activityHeight(column: number): number {
  return column < 15 ? 0 : clamp(Math.floor(column / 5), 4, MAX_ROWS + 2);
}

export function Activity({ rect }: { rect: Rect }): ReactNode {
  const appearance = useAppearance();
  const events = useQuery(recentActivity) ?? [];
  return (
    <Panel rect={rect} title="Activity">
      <Lines lines={events.slice(-contentSize(rect).height).map((event) => eventLine(event, appearance))} />
    </Panel>
  );
}

export function eventLine(event: HubEvent, appearance: Appearance): Line {
  const text = describeEvent(withHumanAsYou(event));
  const named = 'agent' in event.data ? event.data.agent : 'from' in event.data ? event.data.from : '';
  const actor = text.startsWith(named) ? named : '';
  return [
    span(`${formatClockTime(event.at)} `, { fg: appearance.theme.muted }),
    span(actor, { fg: agentColor(actor, appearance) }),
    span(text.slice(actor.length)),
  ];
}

function withHumanAsYou(event: HubEvent): HubEvent {
  return JSON.parse(JSON.stringify(event), (_, value) => (value === HUMAN ? 'you' : value));
}
