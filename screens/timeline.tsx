import type { ReactNode } from 'react';
import { describeEvent, EVENT_TYPES } from '../src/api/describe/event.ts';
import type { HubEvent } from '../src/api/events.ts';
import { formatDateAndTime } from '../src/lib/text/phrases.ts';
import { eventLine } from './dashboard/activity.tsx';
import { Detail, type Fact, Facts, ListDetail, Row, type Screen } from './kit/components.ts';
import { query, useAppearance, useFilterText, useList, useQuery, useWidth } from './kit/hooks.ts';
import { span } from './kit/text.ts';

const BOOKKEEPING_TYPES = ['thread.read', 'usage.recorded', 'reservation.renewed'];
const USUAL_TYPES = EVENT_TYPES.filter((type) => !BOOKKEEPING_TYPES.includes(type));

const eventsOfType = query([''], async (call, type) =>
  (await call('events.list', { types: type ? [type] : USUAL_TYPES, limit: 500 })).reverse(),
);

export const timelineScreen: Screen = { id: 'timeline', title: 'Timeline', Component: Timeline };

function Timeline(): ReactNode {
  // A filter that starts with a type, such as `file.`, goes to the hub, and so reaches further back.
  const [word = ''] = useFilterText().toLowerCase().split(' ');
  const isType = word.includes('.') && EVENT_TYPES.some((type) => type.startsWith(word));
  const events = useQuery(eventsOfType, isType ? word : '', { keepPrevious: true });
  const list = useList(events, { getKey: ({ id }) => id, getText: (event) => `${event.type} ${describeEvent(event)}` });
  return (
    <ListDetail
      list={list}
      share={0.6}
      empty="Nothing has happened yet. Every message, command, edit and decision is listed here."
      ItemRow={EventRow}
    >
      {list.selected && <EventDetail event={list.selected} />}
    </ListDetail>
  );
}

function EventRow({ item: event }: { item: HubEvent }): ReactNode {
  const appearance = useAppearance();
  const type = useWidth() > 60 ? event.type : '';
  return <Row left={eventLine(event, appearance)} right={[span(type, { fg: appearance.theme.muted })]} />;
}

function EventDetail({ event: { type, at, data } }: { event: HubEvent }): ReactNode {
  const fields = Object.entries(data).map(([name, value]): Fact => [name, [value].flat().join(', ')]);
  return (
    <Detail title={type}>
      <Facts facts={[['at', formatDateAndTime(at)], ...fields]} />
    </Detail>
  );
}
