import { describe, expect, test } from 'vitest';
import { COMMIT, NUMBERS, project, remains, summary } from './project.ts';

test('reverts once, after a restart and nearby edits', async () => {
  const p = project();
  const diff = await p.turn('sed -i 10s/.*/ten/ a; mv b c');
  p.sh('sed -i 12s/.*/later/ a c');
  const restarted = p.start();
  expect((await restarted.revert(diff.id)).revertedAt).toEqual(expect.any(String));
  const expected = p.sh('seq 30').replace('12', 'later');
  expect([p.read('a'), p.read('b'), p.sh('ls')]).toEqual([expected, expected, 'a\nb\n']);
  await expect(restarted.revert(diff.id)).rejects.toThrow('already reverted');
});

test.each([
  ['the same line', 'echo x >> a', 'sed -i s/x/y/ a', 'a'],
  ['an edit to a new file', 'echo x > c', 'echo y >> c', 'c'],
  ['a new file in the old place', 'mv a c', 'echo y > a', 'a'],
  ['a folder in the old place', 'rm a', 'mkdir a; echo y > a/f', 'a'],
  ['a link where its folder was', 'rm -r d', 'mkdir e; ln -s e d', 'd/f'],
])('changes nothing after %s', async (_, turn, later, conflict) => {
  const p = project('seq 30 > a; echo b > b; mkdir d; echo f > d/f');
  const diff = await p.turn(`echo more >> b; ${turn}`);
  p.sh(later);
  const before = p.state();
  await expect(p.diffs.revert(diff.id)).rejects.toThrow(`conflict in ${conflict}.`);
  expect(p.state()).toBe(before);
  expect(p.diffs.get(diff.id).revertedAt).toBeNull();
});

describe('deletes only what the turn made', () => {
  const PLACES = `printf 'dist/\\n*.log\\n' > .gitignore; ${NUMBERS}; mkdir dist ../home ../home/folder nested
    echo precious | tee dist/only old.log ../home/only ../home/folder/only nested/only; git init -q nested`;
  const copies = (p) => p.sh('grep -rl precious . ../home --exclude-dir=.git | sort').trim().split('\n');

  test.each([
    ['mv ../home/only here', ['here']],
    ['mv ../home/only here; echo more >> here', ['here']],
    ['mv ../home/folder here', ['here/only']],
    // As a move from another disk does.
    ['cp -p ../home/only here; rm ../home/only', ['here']],
    ['mv dist/only here', ['here']],
    ['mv dist here', ['here/only']],
    ['mv nested/only here', ['here', 'nested/only']],
    ['mv ../home/only b', ['b.kept']],
    [': > .gitignore', []],
    [': > .gitignore; echo more | tee -a dist/only old.log', ['dist/only', 'old.log']],
    [': > .gitignore; sed -i s/$/!/ dist/only old.log', ['dist/only', 'old.log']],
    ['rm -rf nested/.git; echo more >> nested/only', ['nested/', 'nested/only']],
  ])('%s', async (command, named) => {
    const p = project(PLACES);
    const diff = await p.turn(`${command}; echo new > made`);
    expect(remains(await p.diffs.revert(diff.id))).toEqual(named);
    expect([copies(p).length, p.read('b'), p.sh('ls')]).toEqual([5, p.read('a'), expect.not.stringContaining('made')]);
  });

  test.each([
    [['mv ../home/only here && sed -i s/$/!/ here']],
    [['mv ../home/on* .; mv only here', 'sed -i s/$/!/ here']],
    [['mv dist/only here', 'sed -i s/$/!/ here']],
    [['cp dist/only here', 'rm -r dist', 'sed -i s/$/!/ here']],
    [['find ../home -maxdepth 1 -name only -exec mv {} here \\;', 'sed -i s/$/!/ here']],
  ])('also when the file has new dates: %s', async (commands) => {
    const p = project(PLACES);
    const diff = await p.calls(...commands, 'echo new > made');
    expect(remains(await p.diffs.revert(diff.id))).toEqual(['here']);
    expect(p.read('here')).toBe('precious!\n');
  });

  test('also when a script moved it and an edit tool replaces it', async () => {
    const p = project(PLACES);
    await p.diffs.turnBegan('ann', p.root, '');
    p.sh('mv ../home/only here; echo new > made');
    await p.tool('ann', 'sed -i s/$/!/ here', 'here');
    const diff = await p.diffs.turnEnded('ann');
    expect(remains(await p.diffs.revert(diff.id))).toEqual(['here']);
  });

  test.each([
    'mv a c; echo rewritten > c',
    'mv a c; echo other > a',
    'mv a swap; mv b a; mv swap b',
    'mkdir -p d/e; mv a b d/e',
    'mv folder renamed',
    'cp -p a copy',
    'cp ../home/only copy',
    'echo new > ../home/new; mv ../home/new .',
    'echo new > empty/file',
  ])('and deletes all that the turn made: %s', async (command) => {
    const p = project(`mkdir folder empty; echo f > folder/f; echo only in b > c0; ${PLACES}; echo differs >> b`);
    const listing = () => p.state() + p.sh('find . -name .git -prune -o -type d -print | sort');
    const before = listing();
    const diff = await p.calls(command);
    expect([(await p.diffs.revert(diff.id)).remaining, listing()]).toEqual([[], before]);
  });
});

test.each([
  ['an append', '600', 'echo x >> a'],
  ['a replacement', '640', 'rm a; echo x > a'],
  ['a deletion', '600', 'rm a'],
  ['a rename', '400', 'mv a c'],
  ['a chmod', '600', 'chmod 666 a'],
  ['a chmod of an ordinary file', '644', 'chmod 600 a'],
  ['a chmod +x', '660', 'chmod +x a; echo x >> a'],
  ['an edit of a script', '2750', 'echo x >> a'],
])('keeps permissions through %s', async (_, permissions, command) => {
  const p = project(`${NUMBERS}; chmod ${permissions} a; ${COMMIT} || true`);
  const before = p.state();
  await p.diffs.revert((await p.turn(command)).id);
  expect([p.sh('stat -c %a a'), p.state()]).toEqual([`${permissions}\n`, before]);
});

test("names a folder's permissions, which it does not restore", async () => {
  const p = project(`mkdir -m 700 d; echo 1 > d/f; ${NUMBERS}`);
  const diff = await p.turn('chmod -R 777 d');
  expect([remains(await p.diffs.revert(diff.id)), p.sh('stat -c %a d/f')]).toEqual([['d/'], '644\n']);
});

test('keeps the archive of a file that was too large to keep', async () => {
  const p = project(`${NUMBERS}; seq 900000 > big`);
  const diff = await p.turn('tar czf all.tgz big --remove-files; echo x >> a');
  expect(remains(await p.diffs.revert(diff.id, true))).toEqual(['all.tgz', 'big']);
});

test('can be made again if it found nothing to do', async () => {
  const p = project();
  const diff = await p.turn('echo x >> a');
  p.sh('git stash -q');
  expect((await p.diffs.revert(diff.id)).undoneBy).toBeNull();
  await expect(p.diffs.revert(diff.id)).rejects.toThrow('already reverted');
  p.sh('git stash pop -q');
  await p.diffs.revert(diff.id);
  expect(p.read('a')).toBe(p.read('b'));
});

test('keeps permissions that were set after the turn', async () => {
  const p = project();
  const diff = await p.turn('echo x >> a');
  p.sh('chmod 600 a');
  await p.diffs.revert(diff.id);
  expect([p.sh('stat -c %a a'), p.read('a')]).toEqual(['600\n', p.read('b')]);
});

test('is a diff of its own, which can be reverted in turn', async () => {
  const p = project(`echo .env > .gitignore; ${NUMBERS}; echo one > .env`);
  const before = p.state();
  const diff = await p.turn('echo x >> a; mv b c; echo new > d; chmod 600 d; echo two > .env');
  const after = p.state();
  const { undoneBy } = await p.diffs.revert(diff.id);
  expect([undoneBy.agent, undoneBy.reverts, summary(undoneBy)]).toEqual([
    'human',
    diff.id,
    ['modified a', 'renamed b', 'deleted d'],
  ]);
  const reverted = () => p.diffs.list({ limit: 9 }).map(({ revertedAt }) => revertedAt !== null);
  const second = await p.start().revert(undoneBy.id);
  expect([p.state(), reverted()]).toEqual([after, [false, true, false]]);
  await p.start().revert(second.undoneBy.id);
  expect([p.state(), reverted()]).toEqual([before, [true, false, true, false]]);
});

test('with partial, undoes all but the conflicts, and keeps a moved file that cannot go back', async () => {
  const p = project();
  const diff = await p.turn('echo x >> a; mv b c; echo rewritten > c; echo new > d');
  p.sh('sed -i s/x/y/ a; echo other > b');
  await expect(p.diffs.revert(diff.id)).rejects.toThrow(
    `conflict in a, b. To undo the rest: colab revert --partial ${diff.id}`,
  );
  expect(remains(await p.diffs.revert(diff.id, true))).toEqual(['a', 'b', 'c']);
  expect([p.sh('ls'), remains(p.diffs.get(diff.id))]).toEqual(['a\nb\nc\n', ['a', 'b', 'c']]);
});
