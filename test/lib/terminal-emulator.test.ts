import { build } from 'esbuild';
import { execa } from 'execa';
import { expect, test } from 'vitest';

// Narrowing makes xterm free memory in the background, and the clock makes that seem slow.
async function warningsOfSlowResize(makeTerminal: string) {
  const contents = `
    ${makeTerminal}
    let now = 0;
    performance.now = () => (now += 100);
    terminal.resize(20, 24);
    console.warn('Another warning.');
  `;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    write: false,
  });
  return (await execa(process.execPath, { input: outputFiles[0].text })).stderr;
}

test('a resize on a busy machine prints nothing, and other warnings still show', async () => {
  const plainXterm = `import * as xterm from '@xterm/headless';
    const terminal = new xterm.Terminal({ cols: 200, rows: 24, scrollback: 0, logLevel: 'off' });`;
  const emulator = `import { createEmulator } from './src/lib/terminal-emulator.ts';
    const terminal = createEmulator({ width: 200, height: 24 }, 0);`;
  expect(await warningsOfSlowResize(plainXterm)).toContain('task queue exceeded');
  expect(await warningsOfSlowResize(emulator)).toBe('Another warning.');
});
