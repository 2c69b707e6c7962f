import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { sandbox } from '../rig/index.ts';
import { Terminal } from '../rig/terminal.ts';
import { PROJECT } from '../rig/tools.ts';

// The program runs on unpatched Ink and React's development build, which warns of mistakes such as a missing key.
const outdir = join(PROJECT, `node_modules/.cache/colab-notes-console-${process.pid}`);
const PROGRAM = join(outdir, 'notes-console.mjs');

beforeAll(async () => {
  const entryPoints = [join(PROJECT, 'test/screens/notes-console.tsx')];
  await build({
    entryPoints,
    outdir,
    outExtension: { '.js': '.mjs' },
    splitting: true,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    jsx: 'automatic',
  });
});
afterAll(() => rmSync(outdir, { recursive: true }));

async function notesConsole() {
  const box = sandbox();
  await box.run('up', '--agents', 'none');
  const program = ['sh', '-c', 'exec "$@" 2> "$HOME/stderr"', 'sh', process.execPath, PROGRAM];
  const colab = new Terminal(program, { cwd: box.repo, env: box.env, patienceMs: 40_000 });
  onTestFinished(() => colab.close());
  await colab.sees('2 Notes').catch((error) => expect.fail(`${error.message}\n${box.read(join(box.home, 'stderr'))}`));
  return { box, colab, readInHome: (name) => box.read(join(box.home, name)) };
}

test("a new screen follows the state and the hub's data, and its keys are in the hints, the help and the palette", async () => {
  const { box, colab, readInHome } = await notesConsole();
  await colab.press('tab').sees('No notes yet.');
  expect(colab.lines.at(-1)).toMatch(/^ \+ count {2}\/ filter/);
  for (const key of ['a', 'b', 'c']) await box.run('note', key, `value of ${key}`);
  await colab.sees(/1 of 3/);
  expect(colab.lines.at(-1)).toMatch(/^ x delete {2}\+ count/);
  await colab.resize(150, 40).sees('Counted 0 at width 150');

  // These arrive in one read, and each must act on what the keys before it did.
  await colab.press('+', '+', '+', 'j', 'x').sees(/1 of 2/);
  await colab.sees('Counted 3');
  expect((await box.json('notes')).map(({ key }) => key)).toEqual(['a', 'c']);

  await colab.press('?').sees(/x +Delete the note/);
  await colab.press('escape', '1', 'ctrl+p').type('count one').sees('Notes: count');
  await colab.press('enter').sees('Counted 1');
  await colab.press(...'3456789', 'tab').sees('disk use');
  expect(readInHome('stderr')).toBe('');
});

test('typing in the composer does not render the screen', async () => {
  const { colab, readInHome } = await notesConsole();
  await colab.type('one').sees('┃ one');
  const renders = readInHome('dashboard-renders');
  await colab.type(' two').sees('┃ one two');
  expect(readInHome('dashboard-renders')).toBe(renders);
  await colab.press('prefix', 'tab', '1').sees('┏━ Chat');
  expect(readInHome('dashboard-renders')).not.toBe(renders);
});
