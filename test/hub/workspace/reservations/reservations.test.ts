import { rmSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Reservations } from '../../../../src/hub/workspace/reservations/reservations.ts';
import { project } from './project.ts';

test.each([
  ['./src/a.ts', 'src/a.ts'],
  ['src', 'src/**'],
  ['new/', 'new/**'],
  ['.', '**'],
  ['src/**/', 'src/**'],
  ['{src,app}', '{src,app}/**'],
  ['ROOT/src/*.ts', 'src/*.ts'],
  ['link/*.ts', 'src/*.ts'],
  ['app/[id]', 'app/[id]/**'],
  ['{a,b}.txt', '\\{a,b\\}.txt'],
])('%s is stored as %s', (typed, stored) => {
  const { root, reserve } = project(['src/a.ts', 'app/[id]/page.tsx', '{a,b}.txt']);
  symlinkSync('src', `${root}/link`);
  expect(reserve('ann', typed.replace('ROOT', root))[0].pattern).toBe(stored);
});

test('a pattern is taken from the folder of the caller, in any worktree, and never from outside', () => {
  const { root, reserve, addWorktree } = project(['src/a.ts']);
  expect(reserve('ann', '*.ts', { cwd: `${root}/src` })[0].pattern).toBe('src/*.ts');
  expect(reserve('ann', 'x.md', { cwd: addWorktree('../other') })[0].pattern).toBe('x.md');
  expect(() => reserve('ann', '../x')).toThrow('outside the repository');
});

test('a conflict refuses the whole request, names the holder and is recorded', () => {
  const { reserve, held, reservations, events } = project();
  const [{ id }] = reserve('ann', 'src/**', { reason: 'parser' });
  expect(() => reserve('bob', ['docs/**', '**/*.ts'])).toThrow(
    /Cannot reserve \*\*\/\*\.ts: ann holds src\/\*\* \(parser\) until \d\d:\d\d, 60 minutes from now/,
  );
  expect(held()).toEqual(['ann src/**']);
  const refusal = { kind: 'request', agent: 'bob', wanted: '**/*.ts', holder: 'ann', reservation: id };
  expect(reservations.refusals()).toMatchObject([refusal]);
  expect(events.at(-1)).toEqual({ type: 'reservation.refused', ...refusal });
});

test('shared reservations coexist, and keep out everyone else', () => {
  const { reserve, reservations } = project();
  reserve('ann', 'src/**', { exclusive: false });
  reserve('bob', 'src/a.ts', { exclusive: false });
  expect(() => reserve('ann', 'src/**')).toThrow('bob holds src/a.ts shared');
  const stopped = (agent) => reservations.check(agent, ['src/a.ts', 'src/b.ts', 'c.ts']).map(({ path }) => path);
  expect(['ann', 'bob', 'cy'].map(stopped)).toEqual([[], ['src/b.ts'], ['src/a.ts', 'src/b.ts']]);
});

test('asking again renews, and only the holder or the human renews by id', () => {
  const { reserve, reservations } = project();
  const [first] = reserve('ann', 'a', { reason: 'why', ttlSeconds: 600 });
  const [second] = reserve('ann', './a');
  expect(second).toMatchObject({ id: first.id, reason: 'why' });
  expect(second.expiresAt > first.expiresAt).toBe(true);
  expect(() => reservations.renew('bob', { id: first.id })).toThrow('Only its holder');
  expect(reservations.renew('human', { id: first.id, ttlSeconds: 7200 }).expiresAt > second.expiresAt).toBe(true);
});

test('release takes patterns, ids or nothing', () => {
  const { root, reserve, release, held } = project(['src/a.ts']);
  const [, { id }] = reserve('ann', ['src', 'b', 'c']);
  reserve('bob', 'd');
  rmSync(`${root}/src`, { recursive: true });
  expect(() => release('ann', ['c', 'typo'])).toThrow('You hold: src/**, b, c.');
  expect(release('ann', ['src', id]).map(({ pattern }) => pattern)).toEqual(['src/**', 'b']);
  release('ann');
  expect(held()).toEqual(['bob d']);
});

test('only the human forces a release, and the holder gets urgent mail', () => {
  const { reserve, release, held, urgentMail } = project();
  reserve('ann', 'a');
  expect(() => release('bob', ['a'], { force: true })).toThrow('Only its holder or the human');
  expect(() => release('human', ['a'])).toThrow('--force');
  release('human', ['a'], { force: true });
  expect(held()).toEqual([]);
  expect(urgentMail).toEqual([{ agent: 'ann', text: expect.stringContaining('released your reservation of a') }]);
});

test('reservations are handed over, and end with their holder', () => {
  const { reserve, reservations, held, events } = project();
  reserve('ann', 'a', { reason: 'why' });
  expect(reservations.handOff('ann', 'bob')).toMatchObject([{ agent: 'bob', pattern: 'a', reason: 'why' }]);
  expect(held()).toEqual(['bob a']);
  reservations.releaseAllOf('bob');
  expect(held()).toEqual([]);
  expect(events.at(-1)).toMatchObject({ type: 'reservation.released', agent: 'bob', cause: 'exited' });
});

test('a reservation expires by itself, after a restart too', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { root, store, reserve, reservations, events, held } = project();
  reserve('ann', 'a', { ttlSeconds: 90 });
  reserve('ann', 'b', { ttlSeconds: 30 * 24 * 3600 });
  reservations.close();
  const restarted = new Reservations(root, store, () => {});
  vi.advanceTimersByTime(90_000);
  restarted.close();
  expect(events.at(-1)).toMatchObject({ type: 'reservation.released', pattern: 'a', by: 'colab', cause: 'expired' });
  expect(held()).toEqual(['ann b']);
});

test('an agent holds up to 500, and that many do not stop the requests of others', () => {
  const { reserve } = project();
  const files = (from, length) => Array.from({ length }, (_, index) => `packages/app/src/file-${from + index}.ts`);
  for (const from of [0, 100, 200, 300, 400]) reserve('ann', files(from, 100));
  expect(() => reserve('ann', 'more')).toThrow('may hold 500');
  expect(reserve('bob', files(500, 200))).toHaveLength(200);
});
