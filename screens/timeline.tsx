import { describeEvent, EVENT_TYPES } from '../src/api/describe/event.ts';
import type { HubEvent } from '../src/api/events.ts';
import { type Fact, factLines } from '../src/clients/console/components/facts.tsx';
import { listScreen } from '../src/clients/console/lists/list-screen.tsx';
import { listStateOf } from '../src/clients/console/lists/list-state.ts';
import { query, whileOn } from '../src/clients/console/queries.ts';
import { alignLeftAndRight, span } from '../src/clients/console/text/spans.ts';
import { dateAndTime } from '../src/lib/text/phrases.ts';
import { eventLine } from './dashboard/activity.tsx';

const ID = 'timeline';
/** Bookkeeping shows only when it is asked for by type. */
const SHOWN = EVENT_TYPES.filter((type) => !['thread.read', 'usage.recorded', 'reservation.renewed'].includes(type));

/** A filter that starts with a type, such as `file.`, is put to the hub, and so reaches back further. */
const events = query(
  [''],
  async (call, type) => (await call('events.list', { types: type ? [type] : SHOWN, limit: 500 })).reverse(),
  whileOn(ID, (state) => {
    const [word = ''] = listStateOf(state, ID).filter.text.toLowerCase().split(' ');
    return word.includes('.') && EVENT_TYPES.some((type) => type.startsWith(word)) ? word : '';
  }),
);

export const timelineScreen = listScreen<HubEvent>({
  id: ID,
  title: 'Timeline',
  share: 0.6,
  queries: [events],
  items: events.latest,
  key: ({ id }) => id,
  text: (event) => `${event.type} ${describeEvent(event)}`,
  row: (event, state, width) =>
    alignLeftAndRight(eventLine(event, state), width > 60 ? [span(event.type, { fg: state.theme.muted })] : [], width),
  empty: 'Nothing has happened yet. Every message, command, edit and decision is listed here.',
  detailTitle: ({ type }) => [span(type, { bold: true })],
  detail({ at, data }, state, width) {
    const fields = Object.entries(data).map(
      ([name, value]): Fact => [name, value === null ? null : [value].flat().join(', ')],
    );
    return factLines([['at', dateAndTime(at)], ...fields], state, width);
  },
  actions: [],
});
