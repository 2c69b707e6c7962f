import { existsSync } from 'node:fs';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { isRunning } from '../../src/lib/system/processes.ts';
import { Sandbox } from './sandbox.ts';

test('a sandbox ends what still writes in it before it is removed', async () => {
  const box = new Sandbox();
  const writer = execa('/bin/sh', ['-c', 'while :; do echo > cache; sleep 0.01; done'], {
    cwd: box.repo,
    env: box.env,
    extendEnv: false,
    reject: false,
  });
  onTestFinished(() => void writer.kill());
  await expect.poll(() => box.read('cache')).toBeDefined();
  await box.close();
  expect([isRunning(writer.pid), existsSync(box.base)]).toEqual([false, false]);
});
