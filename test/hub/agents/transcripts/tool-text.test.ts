import { expect, test } from 'vitest';
import { recountToolText } from '../../../../src/hub/agents/transcripts/tool-text.ts';
import { readTurns } from '../../../../src/hub/teamwork/sessions/read-turns.ts';
import { hubInProcess } from '../hub.ts';

const MB = 1024 * 1024;
const RESULT = 'output '.repeat(9000).trim();

async function withAgent() {
  const hub = hubInProcess();
  const { agent } = await hub.start('ann');
  const add = (kind, text) => hub.transcripts.add(agent.launch.id, kind, text);
  const addResults = (count) => hub.store.transaction(() => Array.from({ length: count }, () => add('result', RESULT)));
  return { ...hub, launch: agent.launch.id, add, addResults };
}

test('the oldest tool text is shortened, but no prompt, answer or entry from an earlier colab is', async () => {
  const { store, transcripts, launch, add, addResults } = await withAgent();
  store.run("INSERT INTO transcript (launch, at, kind, text) VALUES (?, '2020', 'result', ?)", launch, RESULT);
  add('prompt', RESULT);
  add('tool', `Write: a.txt\n${'word '.repeat(55)}ghp_${'a'.repeat(36)} ${'x'.repeat(MB)}`);
  add('answer', RESULT);
  expect((await transcripts.read('ann'))[2].text).toMatch(
    /^Write.{65000,65536}\n\[\d+ more characters were not kept.\]$/s,
  );

  addResults(1500);
  const texts = (await transcripts.read('ann')).map(({ text }) => text);
  expect(texts.slice(0, 5)).toEqual([
    RESULT,
    RESULT,
    expect.stringMatching(/^Write: a.txt\n(word ){54}word\n\[\d+ more/),
    RESULT,
    '[This result is old, and was not kept.]',
  ]);
  expect(texts).toHaveLength(1504);
  expect(texts.slice(4).filter((text) => text === RESULT)).toHaveLength(Math.floor((64 * MB) / RESULT.length));
  const { page_count: pages } = store.get('PRAGMA page_count');
  expect(pages * store.get('PRAGMA page_size').page_size).toBeLessThan(68 * MB);
});

test('what has been deleted no longer counts against the limit', async () => {
  const { store, transcripts, addResults } = await withAgent();
  addResults(1100);
  store.run('DELETE FROM transcript');
  recountToolText(store);
  addResults(1100);
  const whole = (await transcripts.read('ann')).filter(({ text }) => text === RESULT);
  expect(whole).toHaveLength(Math.floor((64 * MB) / RESULT.length));
});

test('a range of turns is read across launches, and what precedes the first prompt is a turn', async () => {
  const { transcripts, roster, start, add } = await withAgent();
  add('notice', 'opening');
  for (const turn of [2, 3]) for (const kind of ['prompt', 'answer']) add(kind, `${turn}`);
  await roster.remove('ann');
  const { agent } = await start('ann');
  for (const [kind, text] of [
    ['notice', '3'],
    ['prompt', '4'],
  ])
    transcripts.add(agent.launch.id, kind, text);
  const read = async (range) => (await readTurns(transcripts, { agent: 'ann', ...range })).turns.map(Object.values);
  expect(await read({})).toEqual([
    [2, 'prompt: 2\nanswer: 2'],
    [3, 'prompt: 3\nanswer: 3\nnotice: 3'],
    [4, 'prompt: 4'],
  ]);
  expect(await read({ to: 1 })).toEqual([[1, 'notice: opening']]);
  expect(await read({ from: -2, to: -2 })).toEqual([[3, 'prompt: 3\nanswer: 3\nnotice: 3']]);
  expect([await read({ from: 9 }), await read({ to: -9 })]).toEqual([[], []]);
});
