import { build } from 'esbuild';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { dependencyPatches } from '../../scripts/plugins/dependencies.js';

// Narrowing makes xterm free memory in the background, and the clock makes that seem slow.
const RESIZE_ON_A_BUSY_MACHINE = `
  import { createEmulator } from './src/panes/emulator.ts';
  let now = 0;
  performance.now = () => (now += 100);
  createEmulator({ width: 200, height: 24 }, 0).resize(20, 24);
`;

async function warningsWith(plugins) {
  const { outputFiles } = await build({
    stdin: { contents: RESIZE_ON_A_BUSY_MACHINE, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    write: false,
    plugins,
  });
  return (await execa(process.execPath, { input: outputFiles[0].text })).stderr;
}

test('a resize on a busy machine prints nothing', async () => {
  expect(await warningsWith([])).toContain('task queue exceeded');
  expect(await warningsWith(dependencyPatches)).toBe('');
});
