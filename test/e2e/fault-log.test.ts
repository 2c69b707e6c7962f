import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allIdle, sandbox } from '../rig/index.ts';
import { DIST, type Sandbox } from '../rig/sandbox.ts';
import { PROJECT } from '../rig/tools.ts';

/** The hub writes each hook to its debug log, which fails because that is a folder. */
async function logAfterFault(box: Sandbox) {
  box.write('.collab/session/hub.log', '');
  await box.run('up', '--debug-log', box.home);
  await allIdle(box);
  await box.run('down');
  return box.read('.collab/session/hub.log');
}

/** The line of source that each frame names. */
function sourceLinesIn(log: string) {
  return [...log.matchAll(/^ +at .*\b(src\/\S+\.ts):(\d+)\)?(?: \{|,)?$/gm)].map(
    ([, file, line]) => readFileSync(join(PROJECT, file), 'utf8').split('\n')[line - 1],
  );
}

test('a fault names its source lines, whether or not the code came from the cache', async () => {
  const box = sandbox({ agents: ['ann'] });
  const log = await logAfterFault(box);
  expect(log).toContain('EISDIR');
  expect(log).not.toContain(DIST);
  const lines = sourceLinesIn(log);
  expect(lines.slice(0, 2)).toEqual([expect.stringContaining('openSync('), expect.stringContaining("debug('")]);
  expect(readdirSync(join(box.home, '.cache/colab/code')).join()).toContain('-hub-');
  expect(sourceLinesIn(await logAfterFault(box)).slice(0, 2)).toEqual(lines.slice(0, 2));
});

test('so do its cause and the errors that it aggregates', async () => {
  const box = sandbox({ agents: ['ann'] });
  const preload = join(box.base, 'preload.cjs');
  const failOnHome = `
    const fs = require('node:fs'), { openSync } = fs;
    fs.openSync = (path, ...rest) => {
      if (path !== process.env.HOME) return openSync(path, ...rest);
      Error.stackTraceLimit = 2;
      throw new AggregateError([new Error('a part')], 'the whole', { cause: new Error('the cause') });
    };`;
  box.write(preload, failOnHome);
  box.env.NODE_OPTIONS = `--require ${preload}`;
  const log = await logAfterFault(box);
  expect(log).toMatch(/the whole.*\[cause\]: Error: the cause.*\[errors\].*a part/s);
  expect(sourceLinesIn(log)).toEqual(Array(3).fill(expect.stringContaining('openSync(')));
});

test.each([
  ['missing', (map) => rmSync(map)],
  ['damaged', (map) => writeFileSync(map, '{')],
  ["another build's", (map) => writeFileSync(map, readFileSync(map, 'utf8').replace('"buildId":"', '$&0'))],
])('with maps that are %s, the raw stack is logged', async (_, spoil) => {
  const box = sandbox({ agents: ['ann'] });
  const dist = join(box.base, 'dist');
  cpSync(DIST, dist, { recursive: true });
  symlinkSync(join(PROJECT, 'node_modules'), join(box.base, 'node_modules'));
  for (const name of readdirSync(dist)) if (name.endsWith('.map')) spoil(join(dist, name));
  box.program = join(dist, 'colab.js');
  const log = await logAfterFault(box);
  expect(log).toMatch(/EISDIR.*\n.*\n +at debug \(\S+\/dist\/[\w-]+\.js:\d+:\d+\)/);
  expect(log).not.toContain('src/');
});
