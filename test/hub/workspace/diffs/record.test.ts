import { expect, onTestFinished, test, vi } from 'vitest';
import { COMMIT, INIT, NUMBERS, others, project, remains, summary } from './project.ts';

test.each([
  ['a repository', NUMBERS],
  ['a split index', `${NUMBERS} && git update-index --split-index`],
  ['SHA-256', NUMBERS.replace('-q', '-q --object-format=sha256')],
  ['no commits', `${INIT} && seq 30 > a && seq 30 > b`],
  ['no repository', 'seq 30 > a && seq 30 > b'],
])('records, applies and reverts every kind of change with %s', async (_, script) => {
  const p = project(`${script}; echo gone > c; echo run > d; echo file > e; echo earlier >> a`);
  const before = p.state();
  const diff = await p.turn(
    `echo new >> a; mv b 'b 2'; rm c e; chmod +x d; mkdir e; echo in > e/f; ln -s a link; printf '\\0\\1' > bin
     printf 'caf\\351' > $'odd\\n"\\377'; echo x > ./-é*`,
  );
  const after = p.state();
  expect(summary(diff)).toEqual([
    'added -é*',
    'modified a',
    'renamed b 2',
    'added bin',
    'deleted c',
    'modified d',
    'deleted e',
    'added e/f',
    'added link',
    'added odd\n"\ufffd',
  ]);
  expect(diff.files.slice(1, 4)).toMatchObject([{ additions: 1, deletions: 0 }, { oldPath: 'b' }, { binary: true }]);
  await p.diffs.revert(diff.id);
  expect(p.state()).toBe(before);
  p.sh('git apply', p.patch(diff));
  expect(p.state()).toBe(after);
});

test("leaves the user's repository alone, whatever it configures", async () => {
  const p = project(`${INIT}; git config core.autocrlf true; printf '1\\r\\n2\\r\\n' > a; seq 3 > b; seq 3 > c
    echo '* text diff=x' > .gitattributes; ${COMMIT}; touch -d 2020-01-01 a b c; git add -A
    git update-index --assume-unchanged b; git update-index --skip-worktree c; echo earlier >> b
    for key in diff.external diff.x.textconv core.fsmonitor; do git config $key false; done
    git config diff.noprefix true; git config color.ui always; echo secret >> .git/info/exclude`);
  vi.stubEnv('GIT_INDEX_FILE', `${p.root}/.git/index`);
  vi.stubEnv('GIT_DIR', '/nowhere');
  onTestFinished(() => vi.unstubAllEnvs());
  const repository = () => p.sh('find .git -type f -exec cksum {} + | sort');
  const before = repository();
  const diff = await p.turn(`printf '3\\r\\n' >> a; echo 4 >> b; echo 5 >> c; echo no > secret`);
  expect(p.lines(diff)).toEqual(['+3', '+4', '+5']);
  await p.diffs.revert(diff.id);
  expect(p.read('a')).toBe('1\r\n2\r\n');
  expect(repository()).toBe(before);
});

test('is not misled by commits, nested repositories or submodules', async () => {
  const p = project(`${NUMBERS}; mkdir sub; (cd sub; ${NUMBERS}); ${COMMIT}`);
  const diff = await p.turn(`echo 31 >> a; (cd sub; echo x > a; ${COMMIT}); git checkout -qb other; ${COMMIT}
    git init -q nested; echo x > nested/file`);
  expect(summary(diff)).toEqual(['modified a']);
  expect(others(diff)).toEqual(['added nested/!', 'modified sub/a!']);
  expect(p.notices).toEqual([]);
});

test('does not call a file new because it is no longer ignored', async () => {
  const p = project(`echo .env > .gitignore; echo key > .env; ${NUMBERS}`);
  expect(summary(await p.turn(': > .gitignore; echo x > new'))).toEqual(['modified .gitignore', 'added new']);
});

test('keeps the first snapshot, records once, and finds diffs again', async () => {
  const p = project();
  const events = [];
  p.store.listen(({ type, data }) => events.push([type, data]));
  expect(await p.turn('touch a')).toBeUndefined();
  await p.diffs.turnBegan('ann', p.root, 'first');
  p.sh('echo x >> a');
  const first = await p.turn('echo x >> b');
  expect(await p.diffs.turnEnded('ann')).toBeUndefined();
  expect(events).toEqual([['diff.recorded', { diff: first.id, agent: 'ann', paths: ['a', 'b'] }]]);
  const second = await p.turn('rm a', 'bob');
  expect(p.diffs.list({ limit: 5 })).toEqual([first, second]);
  expect(p.diffs.list({ limit: 1 })).toEqual([second]);
  expect(p.diffs.list({ agent: 'ann', limit: 5 })).toEqual([first]);
  expect(p.diffs.get(first.id.slice(0, 8)).prompt).toBe('first');
  expect(() => p.diffs.get('')).toThrow('Several diffs');
  expect(() => p.diffs.get('nope')).toThrow('No diff has the id nope');
});

test('says what it left out, and will not half revert', async () => {
  const p = project(`${NUMBERS}; truncate -s 6M old`);
  const diff = await p.turn('truncate -s 6M big; for f in x y; do head -c 4M /dev/urandom > $f; done; echo x >> a');
  const leftOut = 'big (over 5 MB), x (patch over 8 MB), y (patch over 8 MB)';
  expect(summary(diff)).toEqual(['modified a']);
  expect(p.notices).toEqual([`Left out of ann's diff: ${leftOut}.`]);
  expect(String(p.patch(diff))).toContain(`# Left out: ${leftOut}\n`);
  await expect(p.diffs.revert(diff.id)).rejects.toThrow(`leaves out ${leftOut}`);
  p.sh('git apply -R', p.patch(diff));
  expect(p.read('a')).toBe(p.read('b'));
  p.sh('git apply', p.patch(diff));
  expect(remains(await p.diffs.revert(diff.id, true))).toEqual(['big', 'x', 'y']);
  expect([p.read('a'), p.sh('ls')]).toEqual([p.read('b'), 'a\nb\nbig\nold\nx\ny\n']);
});

test.skipIf(process.getuid() === 0)('leaves out an unreadable file', async () => {
  const p = project();
  expect(summary(await p.turn('echo x > locked; chmod 0 locked; echo x >> a'))).toEqual(['modified a']);
  expect(p.notices).toEqual(["Left out of ann's diff: locked (unreadable)."]);
});

test('reports a turn it cannot record, and recovers', async () => {
  const p = project();
  expect(await p.turn('rm -r ../snapshots; echo x >> a')).toBeUndefined();
  expect(p.notices).toEqual([expect.stringContaining('could not be recorded')]);
  expect(summary(await p.turn('echo x >> b'))).toEqual(['modified b']);
});

test('records the turn that a hub of store format 1 left open', async () => {
  const p = project(`echo .env > .gitignore; ${NUMBERS}`);
  await p.diffs.turnBegan('ann', p.root, 'work');
  p.sh('echo key > .env; mv ../snapshots ../old');
  // That hub did not look at ignored files, so this one is older than its snapshot.
  const [{ tree, snapshot }] = p.store.recall('openTurns');
  const turns = [{ agent: 'ann', prompt: 'work', changes: [], leftOut: [] }];
  p.store.remember('openTurns', [{ tree, snapshot: { oid: snapshot.oid, at: Date.now() + 1, skipped: [] }, turns }]);
  p.sh('echo x >> a');
  const next = p.start();
  next.recover(`${p.root}/../old`);
  await next.whenIdle();
  expect(next.list({ limit: 5 }).map((diff) => [summary(diff), others(diff), diff.gitMove])).toEqual([
    [['modified a?'], [], null],
  ]);
  await expect.poll(() => p.sh('ls ..')).not.toContain('old');
});

test('drops private objects that no open turn needs', async () => {
  const p = project(`${NUMBERS}; echo uncommitted > a`);
  await p.diffs.turnBegan('ann', p.root, '');
  await p.diffs.turnBegan('bob', p.root, '');
  await p.tool('ann', 'echo changed > a');
  for (let round = 0; round < 15; round++) await p.tool('bob', `echo ${round} > junk; truncate -s 5M junk`);
  expect(Number(p.sh('find ../snapshots -path "*/objects/??/*" | wc -l'))).toBeLessThan(15);
  expect(p.lines(await p.diffs.turnEnded('ann'))).toEqual(['-uncommitted', '+changed']);
});
