import { expect, test } from 'vitest';
import { revertState } from '../../../../src/clients/common/describe-diff.ts';
import { COMMIT, NUMBERS, others, project, remains, summary } from './project.ts';

// A teammate has pushed two commits, which change line 2 of `a`, delete `b` and add `theirs`.
const BEHIND = `echo kept > c; mkdir lib; echo l > lib/l; ${NUMBERS}; git clone -q --bare . ../origin; git remote add origin ../origin
  git fetch -q; git branch -qu origin/main; git clone -q ../origin ../mate
  (cd ../mate; sed -i 2s/.*/mate/ a; git rm -q b; ${COMMIT}; seq 5 > theirs; ${COMMIT}; git push -q); git fetch -q`;
const PULL = 'git pull -q --ff-only';
const EDIT = 'sed -i 20s/.*/own/ a';
const OWN = ['-20', '+own'];

const teammatesWork = (p) => [p.read('a').includes('mate'), p.sh('ls b theirs 2>/dev/null || true')];

// Each runs between two snapshots, and with a snapshot around each call.
const CASES = [
  ['a pull', [PULL, EDIT], 'HEAD moved to main, 2 commits (pull)'],
  ['a pull under an edit', [EDIT, 'git pull -q --rebase --autostash'], /^HEAD moved to main, 2 commits \(pull\)/],
  [
    'a pull between a stash and a pop',
    [EDIT, 'git stash -q', PULL, 'git stash pop -q'],
    /HEAD moved to main, 2 commits/,
  ],
  ['a commit after a pull', [PULL, EDIT, COMMIT], 'HEAD moved to main, 2 commits (pull)'],
  ['a rebase', [EDIT, COMMIT, 'git rebase -q origin/main'], 'HEAD moved to main, 2 commits (rebase)'],
  [
    'an amended commit',
    ['echo 1 > x', COMMIT, 'rm x', EDIT, `${COMMIT} --amend`, 'git pull -q --rebase'],
    /2 commits \(pull\)/,
  ],
  ['a merge commit', [EDIT, COMMIT, 'git merge -q --no-edit origin/main'], /^HEAD moved to main, 3 commits \(merge\)/],
  ['a merge that is not committed', ['git merge -q --no-ff --no-commit origin/main', EDIT], /^began to merge \w{7}$/],
  ['a merge that is committed by hand', ['git merge -q --no-ff --no-commit origin/main', EDIT, COMMIT], /merge/],
  ['a squash that is not committed', ['git merge -q --squash origin/main', EDIT], /^began to merge \w{7}$/],
  ['a switch', ['git switch -qc topic origin/main', EDIT], 'HEAD moved to topic, 2 commits'],
  ['a detached checkout', ['git checkout -q origin/main', EDIT], /^HEAD moved to \w{7}, 2 commits$/],
  ['a hard reset', ['git reset -q --hard origin/main', EDIT], 'HEAD moved to main, 2 commits (reset)'],
  ['cherry-picks', ['git cherry-pick main..origin/main', EDIT], 'HEAD moved to main, 2 commits (cherry-pick)'],
  [
    'its own branch, merged back',
    ['git switch -qc topic', EDIT, COMMIT, 'git switch -q main', PULL, 'git merge -q --no-edit topic'],
    /HEAD moved to main/,
  ],
];

test.each(
  CASES.flatMap((each) => [
    ['alone', ...each],
    ['beside another', ...each],
  ]),
)("%s: what comes with %s is not the agent's", async (how, _, commands, line) => {
  const p = project(BEHIND);
  const diff = await (how === 'alone' ? p.turn(commands.join('\n')) : p.besideAnother(...commands));
  expect([summary(diff), others(diff), p.lines(diff)]).toEqual([['modified a'], [], OWN]);
  expect(diff.gitMove).toMatch(line);
  expect(remains(await p.diffs.revert(diff.id)).at(-1)).toBe(remains({ remaining: [{ what: diff.gitMove }] })[0]);
  expect([p.read('a'), teammatesWork(p)]).toEqual([p.sh('git show origin/main:a'), [true, 'theirs\n']]);
});

test.each([
  ['CRLF', 'git config core.autocrlf true; rm a b c; git checkout -q .'],
  [
    'a filter',
    `git config filter.x.smudge 'tr 1 I'; git config filter.x.clean 'tr I 1'; echo 'theirs filter=x' > .git/info/attributes`,
  ],
  ['no reflog', 'git config core.logAllRefUpdates false; rm -r .git/logs'],
  [
    'uncommitted work in a pulled file',
    'sed -i 10s/.*/mine/ a; git config pull.rebase true; git config rebase.autoStash true',
  ],
])('a pull is told from an edit with %s', async (_, setUp) => {
  const p = project(`${BEHIND}; ${setUp}`);
  const diff = await p.turn(`git pull -q; sed -i 's/^20/own/' a`);
  expect([summary(diff), p.lines(diff)]).toEqual([['modified a'], OWN]);
});

test('a squash that is committed at once is known from its command', async () => {
  const p = project(BEHIND);
  const diff = await p.calls(`git merge -q --squash origin/main && git commit -qm all && ${EDIT}`);
  expect([p.lines(diff), diff.gitMove]).toEqual([OWN, 'squashed origin/main']);
});

test('a turn that only pulls is one line, and cannot be reverted', async () => {
  const p = project(`${BEHIND}; (cd ../mate; truncate -s 6M big; ${COMMIT}; git push -q)`);
  const diff = await p.turn(PULL);
  expect([summary(diff), others(diff), p.notices]).toEqual([[], [], []]);
  expect(String(p.patch(diff))).toBe('# Git: HEAD moved to main, 3 commits (pull)\n');
  await expect(p.diffs.revert(diff.id)).rejects.toThrow('Nothing was reverted: HEAD moved to main');
});

test.each([
  ['a new branch', 'git switch -qc topic'],
  ['a commit of earlier work', COMMIT],
  ['a soft reset', 'git reset -q --soft HEAD~2'],
  ['a stash that is popped again', 'git stash -qu; git stash pop -q'],
  ['a switch there and back', 'git stash -q; git checkout -q HEAD~2; git checkout -q main; git stash pop -q'],
])('%s leaves no diff', async (_, command) => {
  const p = project(`${BEHIND}; ${PULL}; echo mine >> c; echo u > untracked`);
  expect(await p.turn(command)).toBeUndefined();
});

test.each([
  ['commits', [EDIT, COMMIT, 'echo new > d', COMMIT]],
  ['an amend of an older commit', [EDIT, 'echo new > d', `${COMMIT} --amend`]],
  ['a squash by a soft reset', ['git reset -q --soft HEAD~2', EDIT, 'echo new > d', COMMIT]],
  ['a mixed reset', [EDIT, 'echo new > d', 'git reset -q HEAD~2']],
  [
    'a branch that it leaves again',
    ['git switch -qc topic', EDIT, 'echo new > d', 'git add a d; git commit -qm own', 'git switch -q main'],
  ],
  [
    'a rebase that stops for it to edit',
    [
      'git stash -q',
      'GIT_SEQUENCE_EDITOR="sed -i 1s/pick/edit/" git rebase -qi HEAD~2',
      EDIT,
      'echo new > d',
      'git add a d',
      'GIT_EDITOR=true git rebase --continue',
      'git stash pop -q',
    ],
  ],
])("the agent's work stays in its diff through %s", async (_, commands) => {
  for (const run of [(p) => p.turn(commands.join('\n')), (p) => p.besideAnother(...commands)]) {
    const p = project(`${BEHIND}; ${PULL}; echo mine >> c`);
    expect(p.lines(await run(p))).toEqual([...OWN, '+new']);
  }
});

test('a revert names the commits that it leaves', async () => {
  const p = project();
  const diff = await p.turn(`${EDIT}; ${COMMIT}`);
  expect([diff.commits, diff.gitMove]).toEqual([[p.sh('git rev-parse HEAD').trim()], null]);
  const reverted = await p.diffs.revert(diff.id);
  expect([remains(reverted), revertState(reverted)]).toEqual([['commit ID'], 'reverted']);
});

test.each([
  ['git stash -qu', '', /^stashed a, c, untracked as \w{7}$/],
  ['git stash pop -q', 'git stash -qu', /^applied the stash \w{7}$/],
  ['git stash apply -q', 'git stash -qu', /^applied the stash \w{7}$/],
  ['git sparse-checkout set --no-cone /a /b', 'git stash -qu', /^changed the sparse checkout$/],
  ['git sparse-checkout set --sparse-index other', 'git stash -qu', /^changed the sparse checkout$/],
  ['git sparse-checkout disable', 'git stash -qu; git sparse-checkout set --sparse-index other', /sparse/],
  ['git merge --abort', 'git stash -qu; git merge -q --no-ff --no-commit origin/main', /^gave up the merge of \w{7}$/],
])("what %s does is not the agent's", async (command, setUp, line) => {
  const p = project(`${BEHIND}; sed -i 10s/.*/mine/ a; rm c; echo u > untracked; ${setUp}`);
  const diff = await p.turn(`${command}; ${EDIT}`);
  expect([summary(diff), p.lines(diff), diff.gitMove]).toEqual([['modified a'], OWN, expect.stringMatching(line)]);
});

test("a merge's conflict is not the agent's, and a resolution after the next snapshot is", async () => {
  const conflicting = `${BEHIND}; sed -i 2s/.*/ours/ a; ${COMMIT}`;
  const merge = 'git merge -q origin/main || true';
  expect(summary(await project(conflicting).turn(merge))).toEqual([]);
  const p = project(conflicting);
  const diff = await p.besideAnother(merge, `sed -i '/^[<=>]/d; /ours/d' a`, COMMIT);
  expect([summary(diff), p.lines(diff)]).toEqual([
    ['modified a'],
    ['-<<<<<<< HEAD', '-ours', '-=======', '->>>>>>> origin/main'],
  ]);
});

test.each([
  'git reset -q --hard',
  'git checkout -q .',
  'git stash -q; git stash drop -q',
  'git reset -q --hard origin/main',
  'git checkout -qf origin/main',
  'git commit -qam all; git reset -q --hard HEAD~1',
  'git switch -qc wip; git commit -qam all; git switch -q main',
  'git checkout -q .; cd ../other; echo other >> a; git stash -q',
])('uncommitted work that %s destroys comes back', async (command) => {
  const p = project(`${BEHIND}; git worktree add -q ../other; sed -i 10s/.*/mine/ a`);
  const diff = await p.turn(command);
  expect(p.lines(diff)).toEqual(['-mine', '+10']);
  await p.diffs.revert(diff.id);
  expect(p.read('a')).toBe(p.sh('git show HEAD:a | sed 10s/.*/mine/'));
});

test('a first pull into a folder that was no repository is not credited', async () => {
  const p = project(`mkdir ../origin; cd ../origin; ${NUMBERS}`);
  const diff = await p.turn('git init -qb main; git pull -q ../origin main; echo new > mine');
  expect([summary(diff), diff.gitMove]).toEqual([['added mine'], 'HEAD moved to main, 1 commit (pull)']);
});

test("one agent's pull is in no other agent's diff", async () => {
  const p = project(BEHIND);
  for (const agent of ['ann', 'bob']) await p.diffs.turnBegan(agent, p.root, '');
  await p.tool('bob', 'echo x >> c', 'c');
  await p.tool('ann', PULL);
  const [ann, bob] = [await p.diffs.turnEnded('ann'), await p.diffs.turnEnded('bob')];
  expect([summary(ann), ann.gitMove]).toEqual([[], expect.stringContaining('HEAD moved')]);
  expect([summary(bob), bob.gitMove]).toEqual([['modified c'], null]);
});

test.each([
  [
    'edits a line that a hard reset brought',
    'git reset -q --hard origin/main; sed -i s/mate/own/ a',
    ['-mate', '+own'],
  ],
  ['deletes a file that a pull brought', `${PULL}; rm theirs`, ['-1', '-2', '-3', '-4', '-5']],
  ['commits that deletion', `${PULL}; git rm -q theirs; ${COMMIT}`, ['-1', '-2', '-3', '-4', '-5']],
  ['edits after a pick with no commit', `git cherry-pick -n origin/main; ${EDIT}`, OWN],
  [
    'commits to a file that is renamed upstream',
    `${EDIT}; ${COMMIT}; (cd ../mate; git mv a z; ${COMMIT}; git push -q); git pull -q --rebase`,
    OWN,
  ],
  ['types a line that an old stash has too', `${EDIT}; ${COMMIT}`, OWN],
])('the diff is right when the agent %s', async (_, command, lines) => {
  const p = project(`${BEHIND}; ${EDIT}; git stash -q`);
  expect(p.lines(await p.calls(command))).toEqual(lines);
});

test.each([
  ['its own edit', ':', `${EDIT}; git stash -q`],
  ['the unstaged half of a file', 'sed -i 10s/.*/staged/ a; git add a; echo unstaged >> a', 'git stash -qk'],
])('a stash of %s is named, and is no change', async (_, setUp, command) => {
  const diff = await project(`${NUMBERS}; ${setUp}`).turn(command);
  expect([summary(diff), diff.gitMove]).toEqual([[], expect.stringMatching(/^stashed a as /)]);
});

test('an ignored file that a commit takes to another branch comes back', async () => {
  const p = project(`echo .env > .gitignore; ${NUMBERS}; echo KEY=hunter2 > .env`);
  const diff = await p.turn('git switch -qc topic; git add -f .env; git commit -qm env; git switch -q main');
  expect([summary(diff), others(diff)]).toEqual([[], ['deleted .env']]);
  await p.diffs.revert(diff.id);
  expect(p.read('.env')).toBe('KEY=hunter2\n');
});

test('a version that git has pruned is named, and the rest of the turn is recorded', async () => {
  const p = project(`${NUMBERS}; echo staged >> a; git add a`);
  const diff = await p.turn('git reset -q --hard; git gc -q --prune=now; echo x >> b');
  expect([summary(diff), others(diff)]).toEqual([['modified b'], ['modified a!']]);
});
