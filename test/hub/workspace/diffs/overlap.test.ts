import { expect, test } from 'vitest';
import { project, summary } from './project.ts';

const SHELL = { paths: [], shell: true };

async function overlapping() {
  const p = project();
  await p.diffs.turnBegan('ann', p.root, '');
  await p.diffs.turnBegan('bob', p.root, '');
  return { ...p, end: () => Promise.all([p.diffs.turnEnded('ann'), p.diffs.turnEnded('bob')]) };
}

test("an edit is its author's, even while another's command runs", async () => {
  const p = await overlapping();
  await p.diffs.toolBegan('bob', SHELL);
  await p.tool('ann', 'echo x >> a', 'a');
  p.sh('echo x >> b');
  expect((await p.end()).map(summary)).toEqual([['modified a'], ['modified b']]);
});

test('agents that take turns on a file each get their own hunks', async () => {
  const p = await overlapping();
  await p.tool('ann', 'sed -i 2s/.*/ann/ a', 'a');
  await p.tool('bob', 'sed -i 15s/.*/bob/ a');
  await p.tool('ann', 'sed -i 28s/.*/again/ a', 'a');
  const [ann, bob] = await p.end();
  expect([ann, bob].map(summary)).toEqual([['modified a'], ['modified a']]);
  expect(p.lines(ann)).toEqual(['-2', '+ann', '-28', '+again']);
  expect(p.lines(bob)).toEqual(['-15', '+bob']);
  await p.diffs.revert(ann.id);
  expect(p.read('a')).toBe(p.read('b').replace('15', 'bob'));
});

test('marks what the hooks do not explain', async () => {
  const p = await overlapping();
  p.sh('echo x >> a');
  await p.diffs.toolBegan('ann', SHELL);
  await p.tool('bob', 'echo x >> b');
  const both = ['modified a?', 'modified b?'];
  expect((await p.end()).map(summary)).toEqual([both, both]);
});

test('marks hunks that cannot be told apart', async () => {
  const p = await overlapping();
  for (const agent of ['ann', 'bob', 'ann']) await p.tool(agent, `sed -i '2s/$/${agent}/' a`, 'a');
  expect((await p.end()).map(summary)).toEqual([['modified a?'], ['modified a']]);
});

test("calls that never end do not take another's work", async () => {
  const p = await overlapping();
  await p.diffs.toolBegan('ann', SHELL);
  await p.diffs.toolBegan('ann', { paths: [`${p.root}/a`], shell: false });
  p.sh('sed -i 2d a');
  await p.tool('bob', 'echo x >> a; echo y >> b');
  expect((await p.end()).map(p.lines)).toEqual([['-2'], ['+x', '+y']]);
});

test('work done before the overlap, and a revert during it, go to nobody else', async () => {
  const p = project();
  const old = await p.turn('echo x >> b');
  await p.diffs.turnBegan('ann', p.root, '');
  p.sh('echo x >> a');
  await p.diffs.turnBegan('bob', p.root, '');
  await p.diffs.revert(old.id);
  expect(await p.diffs.turnEnded('bob')).toBeUndefined();
  expect(summary(await p.diffs.turnEnded('ann'))).toEqual(['modified a']);
});
