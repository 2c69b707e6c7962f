import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../src/hub/store/open.ts';
import { Store } from '../../../src/hub/store/store.ts';
import { temporaryPath } from '../../rig/folder.ts';

function open() {
  const store = new Store(openDatabase(temporaryPath('colab.db')));
  onTestFinished(() => store.close());
  const emit = (agent: string) => store.emit('agent.removed', { agent });
  const listen = (until?: AbortSignal) => {
    const heard: string[] = [];
    store.listen(({ data }) => heard.push(data.agent), until);
    return heard;
  };
  return { store, emit, listen };
}

test('a listener gets an event only once its change is committed', () => {
  const { store, emit, listen } = open();
  const heard = listen();
  store.transaction(() => {
    emit('ann');
    expect(heard).toEqual([]);
  });
  expect(heard).toEqual(['ann']);
});

test('a change that fails takes its events with it, and no others', () => {
  const { store, emit, listen } = open();
  const heard = listen();
  const failing = () => {
    store.remember('key', 1);
    emit('lost');
    throw new Error('no');
  };
  store.transaction(() => {
    emit('kept');
    expect(() => store.transaction(failing)).toThrow('no');
  });
  expect(heard).toEqual(['kept']);
  expect(store.all('SELECT data FROM events')).toEqual([{ data: '{"agent":"kept"}' }]);
  expect(store.recall('key')).toBeUndefined();
});

test('events stay in order when a listener emits', () => {
  const { store, emit, listen } = open();
  store.listen(({ data }) => data.agent === 'first' && emit('second'));
  const heard = listen();
  emit('first');
  expect(heard).toEqual(['first', 'second']);
});

test('a listener gets nothing after its signal aborts', () => {
  const { emit, listen } = open();
  const stop = new AbortController();
  const heard = listen(stop.signal);
  emit('before');
  stop.abort();
  emit('after');
  expect(heard).toEqual(['before']);
});

test('grouped changes fail alone, and are reported only once committed', async () => {
  const { store, emit, listen } = open();
  const heard = listen();
  const change = (agent: string) =>
    store.groupedTransaction(() => {
      emit(agent);
      if (agent === 'bob') throw new Error('No.');
    });
  const outcomes = ['ann', 'bob', 'cy'].map((agent) => change(agent).then(() => [...heard], String));
  expect(await Promise.all(outcomes)).toEqual([['ann', 'cy'], 'Error: No.', ['ann', 'cy']]);
  expect(store.events(['agent.'], 10)).toHaveLength(2);
});

test('a group that SQLite rolls back is refused whole', async () => {
  const { store, emit } = open();
  store.get(`PRAGMA max_page_count = ${store.get('PRAGMA page_count').page_count}`);
  const changes = [
    () => emit('ann'),
    () => store.run("INSERT INTO state VALUES ('big', ?)", 'x'.repeat(1e6)),
    () => emit('cy'),
  ];
  const outcomes = await Promise.allSettled(changes.map((change) => store.groupedTransaction(change)));
  expect(outcomes.map(({ status }) => status)).toEqual(['rejected', 'rejected', 'rejected']);
  expect(store.events(['agent.'], 10)).toEqual([]);
});
