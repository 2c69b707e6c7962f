import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { isRunning } from '../../src/lib/system/processes.ts';
import { Terminal } from './terminal.ts';

async function deafToSighup(script, options = {}) {
  const terminal = new Terminal(['/bin/sh', '-c', `trap '' HUP; echo ready; ${script}`], {
    cwd: tmpdir(),
    env: { PATH: process.env.PATH },
    ...options,
  });
  await expect.poll(() => terminal.screen).toContain('ready');
  return terminal;
}

test('closing a terminal ends a program that misses the signal while it waits for a key', async () => {
  const terminal = await deafToSighup('read key || exit 7');
  await terminal.close();
  expect(await terminal.exited).toBe(7);
});

test('a program that outlives its terminal is killed, and fails its test', async () => {
  const terminal = await deafToSighup('exec sleep 600', { patienceMs: 50 });
  await expect(terminal.close()).rejects.toThrow('outlived its terminal');
  expect(isRunning(terminal.pty.pid)).toBe(false);
});
