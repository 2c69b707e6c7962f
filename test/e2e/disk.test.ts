import { readFileSync, statSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { bodies, damage, doctor, STORE, stop, withStore } from '../rig/health.ts';
import { hub, operate } from '../rig/index.ts';

// Only Linux can change the limit of a running process.
test.runIf(process.platform === 'linux')('a full disk acknowledges only what it stored, and recovers', async () => {
  const { box, human } = await operate();
  await box.run('inbox', '--as', 'ann');
  const { pid } = (await box.json('status')).hub;
  const limit = (bytes) => execa('prlimit', ['--pid', String(pid), `--fsize=${bytes}:`]);
  await limit(statSync(box.path(`${STORE}-wal`)).size + 300_000);
  const [stored, errors] = [[], new Set()];
  for (let n = 0; n < 30; n++) {
    await human.call('mail.send', { body: `@ann ${n}` }).then(
      ({ id }) => stored.push(id),
      ({ message }) => errors.add(message),
    );
  }
  expect(stored.length).toBeGreaterThan(0);
  expect([...errors]).toEqual([expect.stringMatching(/^The disk is full.*Free some space.*$/)]);
  await limit('unlimited');
  stored.push(await human.send('@ann again'));
  await stop(box);
  expect((await box.json('messages')).map(({ id }) => id)).toEqual(stored);
  expect((await doctor(box)).store.status).toBe('ok');
});

test.each([
  ['damaged', 'colab doctor --repair', (box) => damage(box.path(STORE), 'messages')],
  ['newer', 'Upgrade colab', (box) => withStore(box.path(STORE), (store) => store.pragma('user_version = 999'))],
  ['tracked', 'git rm', (box) => box.git('add', '-f', STORE)],
])('a %s store is refused untouched', async (_, fix, spoil) => {
  const box = await hub();
  await box.run('send', '--as', 'ann', '@human hello');
  expect(await bodies(box)).toHaveLength(1);
  await stop(box);
  spoil(box);
  const bytes = readFileSync(box.path(STORE));
  expect(await box.attempt(['up'])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(fix) });
  expect((await doctor(box)).store).toMatchObject({ status: 'fail', fix: expect.stringContaining(fix) });
  expect(readFileSync(box.path(STORE)).equals(bytes)).toBe(true);
});
