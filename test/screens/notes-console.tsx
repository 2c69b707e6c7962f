// A console with one more screen, written as a newcomer would write it.
import { appendFileSync } from 'node:fs';
import { Text } from 'ink';
import { Profiler, useState } from 'react';
import { SCREENS } from '../../screens/index.ts';
import { Detail, Facts, ListDetail, Row } from '../../screens/kit/components.ts';
import { declareKeys, query, useApp, useConsole, useKeys, useList, useQuery } from '../../screens/kit/hooks.ts';
import { span } from '../../screens/kit/text.ts';
import { locateRepository } from '../../src/api/location/repository.ts';
import { findHub } from '../../src/clients/common/connect.ts';
import { Console } from '../../src/clients/console/console.ts';

const allNotes = query(['note.'], (call) => call('notes.list', {}));

const KEYS = declareKeys({
  'delete-note': { keys: ['x'], hint: 'delete', description: 'Delete the note' },
  count: { keys: ['+'], hint: 'count', description: 'Count one more', fromAnyScreen: true },
});

function Notes() {
  const app = useApp();
  const [count, setCount] = useState(0);
  const width = useConsole(({ size }) => size.width);
  const list = useList(useQuery(allNotes), { getKey: ({ key }) => key, getText: ({ key }) => key });
  const note = list.selected;
  useKeys(KEYS, {
    'delete-note': note && (() => app.client.call('notes.delete', { key: note.key })),
    count: () => setCount(count + 1),
  });
  return (
    <ListDetail list={list} empty="No notes yet." ItemRow={NoteRow}>
      {note && (
        <Detail title={note.key}>
          <Text>
            Counted {count} at width {width}
          </Text>
          <Facts facts={[['Value', note.value]]} />
        </Detail>
      )}
    </ListDetail>
  );
}

function NoteRow({ item }) {
  return <Row left={[span(item.key)]} />;
}

const [dashboard, ...others] = SCREENS;

function CountedDashboard() {
  return (
    <Profiler id="dashboard" onRender={() => appendFileSync(`${process.env.HOME}/dashboard-renders`, '.')}>
      <dashboard.Component />
    </Profiler>
  );
}

const screens = [
  { ...dashboard, Component: CountedDashboard },
  { id: 'notes', title: 'Notes', Component: Notes, keys: KEYS },
  ...others,
];
const client = await findHub(locateRepository());
const [preferences, view] = await Promise.all([client.call('settings.get', {}), client.call('view.load', {})]);
await new Console(client, screens, preferences, view).run(async () => undefined);
