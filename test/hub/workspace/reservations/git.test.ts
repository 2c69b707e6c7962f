import { existsSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gitProject, replacementsIn } from './busy-tree.ts';
import { repository } from './project.ts';

// What runs here runs in a temporary repository.
function annAtWork(trees = {}) {
  const setup = gitProject(['src/add.js', 'src/sub.js', 'notes.md', 'docs/a.md'], trees);
  setup.reserve('ann', 'src/**', { reason: 'new parser' });
  setup.write('src/add.js', 'by ann\n');
  setup.write('notes.md', 'by bob\n');
  const edited = (agent, ...paths) => setup.store.emit('file.edited', { agent, paths });
  const offered = async (command) => replacementsIn(await setup.objection(command));
  return { ...setup, edited, offered };
}

test('a stash of reserved work is stopped, with the holder and what to run in its place', async () => {
  const { objection, reservations, sh, read, root } = annAtWork();
  const refusal = await objection('git stash');
  expect(refusal.replace(/\d\d:\d\d/, '14:05').split('\n')).toEqual([
    '"git stash" would stash uncommitted work in src/add.js: ann holds src/** (new parser) until 14:05, 60 minutes from now. Run this in its place, less any files that are not yours:',
    '  git stash push -- notes.md',
    'This call did not run. If you need those files too, ask ann with send_message to commit or release them.',
  ]);
  expect(reservations.refusals()).toMatchObject([{ agent: 'bob', wanted: 'src/add.js', holder: 'ann' }]);
  expect(await objection('git stash', root, 'ann')).toBeUndefined();
  sh('git stash push -- notes.md');
  expect([read('src/add.js'), read('notes.md')]).toEqual(['by ann\n', 'notes.md']);
  expect(await objection('git stash pop')).toBeUndefined();
});

test('a reservation on clean files stops nothing', async () => {
  const { objection, git } = annAtWork();
  git('commit', '-m', 'Done', 'src');
  const call = 'git stash -u; git add -A && git commit -am x; git reset --hard; git clean -xdf; git pull --autostash';
  expect(await objection(call)).toBeUndefined();
});

test.each([
  'git save',
  'git wip',
  './sync.sh',
  'npm run sync',
  'cd docs && git stash',
  'cd "$(git rev-parse --show-toplevel)/docs"; git add -A',
  'git diff --name-only | xargs git add',
  'git add "src/$NAME.js"',
  'git diff --name-only > list; git add --pathspec-from-file=list',
  'git add --pathspec-from-file theirs',
  'git apply theirs.patch',
  'git apply -R --cached < theirs.patch',
  'git pull --rebase --autostash',
  'git -c rebase.autostash=1 rebase origin/main',
  'git merge --autostash main',
  'git checkout -m "$BRANCH"',
])('%s is stopped', async (command) => {
  const { objection, git, write } = annAtWork();
  git('config', 'alias.save', 'put -u');
  git('config', 'alias.put', 'stash push');
  git('config', 'alias.wip', '!git add -A && git commit -m wip');
  write('sync.sh', '#!/bin/sh\ngit stash\ngit pull\n', 0o755);
  write('package.json', '{"scripts": {"sync": "git commit -am sync"}}');
  write('list', 'notes.md\n');
  write('theirs', 'notes.md\nsrc/add.js\n');
  write('theirs.patch', git('diff'));
  expect(await objection(command)).toContain('work in src/add.js: ann holds');
});

test.each([
  'git add notes.md && git commit -m x',
  'git add -A -- . ":!src"',
  'cd docs && git add . && git checkout .',
  'git add -N .',
  'git add --pathspec-from-file=list',
  'git apply --exclude="src/*" theirs.patch',
  'git apply --check theirs.patch',
  'git reset HEAD',
  'git clean -fd',
  'git pull --rebase',
  'git merge --abort; git rebase --abort',
  'git stash --help',
  'git commit -m "git stash"',
  'cd "$(mktemp -d)" && git init && git add -A',
  'git clone . copy && cd copy && git stash',
])('%s passes', async (command) => {
  const { objection, git, write } = annAtWork();
  write('list', 'notes.md\n');
  write('theirs.patch', git('diff'));
  expect(await objection(command)).toBeUndefined();
});

test('the settings decide whether a pull stashes', async () => {
  const { objection, offered, git } = annAtWork();
  git('config', 'rebase.autoStash', 'yes');
  expect(await objection('git pull')).toBeUndefined();
  git('config', 'pull.rebase', 'merges');
  expect(await offered('git pull origin main')).toEqual(['git pull --no-rebase --no-autostash --no-edit origin main']);
  expect(await objection('git pull --no-autostash; git pull --no-rebase')).toBeUndefined();
});

test('each command of a chain gets its replacement, and together they commit only what is its own', async () => {
  const { offered, git, sh } = annAtWork();
  expect(await offered('git add -A && git commit -m x')).toEqual(['git add -A -- notes.md']);
  git('add', 'src');
  sh('echo more >> src/add.js');
  const replacements = await offered("git add -A && git commit -m \"$(cat <<'EOF'\nNotes\n\nIt's why.\nEOF\n)\"");
  expect(sh(replacements.join(' && ')).status).toBe(0);
  expect(git('show', '--name-only', '--format=%B')).toBe("Notes\n\nIt's why.\n\n\nnotes.md\n");
  expect(git('status', '--short')).toBe('MM src/add.js\n');
});

test.each(['git reset --hard other', 'git switch -f other'])(
  '%s has a replacement that gets there, unless the held work is in its way',
  async (command) => {
    const { offered, git, sh, read, write } = annAtWork();
    sh('git switch -c other; git commit -m Other notes.md; git switch main; echo again > notes.md');
    expect(sh((await offered(command))[0]).status).toBe(0);
    expect([read('src/add.js'), read('notes.md')]).toEqual(['by ann\n', 'by bob\n']);
    git('commit', '-am', 'Add');
    write('src/add.js', 'by ann, later\n');
    expect(await offered('git reset --hard HEAD~1')).toEqual([]);
  },
);

test('a stash that keeps the index has a replacement that works with new files', async () => {
  const { offered, sh, git, write } = annAtWork();
  write('new.md');
  expect(sh((await offered('git stash -ku'))[0]).status).toBe(0);
  expect(git('status', '--short')).toBe(' M src/add.js\n');
});

test.each(['git switch other', 'git merge other'])(
  '%s is stopped for an ignored file that it would replace',
  async (command) => {
    const { objection, sh, read } = annAtWork();
    sh('git switch -c other; echo theirs > src/local; git add src/local; git commit -m Local; git switch main');
    sh('echo local > .git/info/exclude; echo hers > src/local');
    expect(await objection(command)).toContain('would overwrite uncommitted work in src/local:');
    sh(command);
    expect(read('src/local')).toBe('theirs\n');
  },
);

test('a stash of what is staged takes all of it, whatever its paths', async () => {
  const { offered, git } = annAtWork();
  git('add', '--all');
  expect(await offered('git stash --staged -- notes.md')).toEqual(['git stash push -- notes.md']);
});

test("the replacement names the agent's own edits, and not those of others", async () => {
  const { objection, write, edited } = annAtWork();
  for (const path of ['docs/a.md', 'lock.json', '.collab/rules.md']) write(path, 'changed');
  edited('bob', 'notes.md');
  edited('cy', 'docs/a.md');
  expect(await objection('git add .')).toContain('are yours too (lock.json):\n  git add -- notes.md\n');
});

test.each(['git add -A', 'git stash -u', 'git clean -fd'])(
  'with many files, %s excludes the held ones',
  async (command) => {
    const { offered, write, sh, git } = annAtWork();
    for (let count = 0; count < 60; count += 1) write(`made/${count}.txt`);
    write('src/new.js');
    const [replacement] = await offered(command);
    expect(replacement).toContain("':(exclude,literal)src/new.js'");
    expect(sh(replacement).status).toBe(0);
    expect(git('status', '--short', 'src')).toBe(' M src/add.js\n?? src/new.js\n');
    expect(git('ls-files', '--others', 'made')).toBe('');
  },
);

test.each(['-rf', ':top', 'a*', 'say "hi"', 'tab\there', 'back\\slash', '$(x) é'])(
  'a file named %j is told from its neighbours',
  async (name) => {
    const { offered, write, sh, read, reserve } = annAtWork();
    reserve('ann', 'ab');
    for (const path of [name, 'ab', `src/${name}`]) write(path, 'new');
    expect(sh((await offered('git clean -f'))[0]).status).toBe(0);
    expect([name, 'ab', `src/${name}`].map(read)).toEqual([undefined, 'new', 'new']);
  },
);

test('among those who share a reservation, a file is the work of the last to edit it', async () => {
  const { objection, reserve, edited } = annAtWork();
  for (const agent of ['ann', 'bob']) reserve(agent, 'src/**', { exclusive: false });
  edited('ann', 'src/add.js');
  expect(await objection('git stash')).toContain('ann holds src/** shared');
  edited('bob', 'src/add.js');
  expect(await objection('git stash')).toBeUndefined();
});

test("an entry of the stash that changes held files is not popped, but the agent's part of it can be", async () => {
  const { objection, offered, git, sh, read, write } = annAtWork();
  git('stash');
  expect(sh((await offered('git stash pop'))[0]).status).toBe(0);
  expect([read('src/add.js'), read('notes.md')]).toEqual(['src/add.js', 'by bob\n']);
  expect(await objection('git stash && git pull && git stash pop')).toBeUndefined();
  write('src/new.js');
  git('stash', '-u');
  expect(await objection('git stash apply')).toContain('work in src/new.js:');
  expect(await objection('git stash apply 1')).toContain('work in src/add.js:');
});

test("a stash of the agent's own paths can be popped while the holder has work staged", async () => {
  const { objection, git } = annAtWork();
  git('add', 'src');
  git('stash', '--', 'notes.md');
  expect(await objection('git stash pop')).toBeUndefined();
});

test.each([
  ['git merge other', 'git merge --abort', 'git commit --no-edit'],
  ['git cherry-pick other', 'git cherry-pick --skip', 'git cherry-pick --continue'],
  ['git rebase other', 'git rebase --abort', 'git rebase --continue'],
  ['git merge --squash other', 'git reset --hard', 'git commit -m x'],
])('what %s has staged is no work of the holder, until the holder changes it', async (start, undo, finish) => {
  const { objection, git, sh, write } = annAtWork();
  git('switch', '-c', 'other');
  git('commit', '-am', 'Other');
  git('switch', 'main');
  sh('echo main > notes.md; echo main > src/sub.js; git commit -am Main');
  expect(sh(start).status).toBe(1);
  expect(await objection(`${undo}; git add -A; ${finish}`)).toBeUndefined();
  write('src/add.js', 'by ann, later\n');
  git('add', 'src');
  expect(await objection(undo)).toContain('would discard uncommitted work in src/add.js:');
  expect(await objection(finish)).toContain('would commit uncommitted work in src/add.js:');
});

test('in a linked worktree, only its own files and holders count', async () => {
  const trees: Record<string, string> = {};
  const { objection, addWorktree, root } = annAtWork(trees);
  const tree = addWorktree('.collab/worktrees/one');
  writeFileSync(`${tree}/src/sub.js`, 'changed');
  expect(await objection('git stash', tree)).toBeUndefined();
  trees.ann = tree;
  expect(await objection('git stash', root)).toBeUndefined();
  for (const command of ['git -C .collab/worktrees/one stash', 'git worktree remove -f .collab/worktrees/one'])
    expect(await objection(command, root)).toContain('work in src/sub.js: ann holds');
});

test('work inside a submodule is kept from the commands that reach it', async () => {
  const { objection, git, write, reserve } = gitProject(['a']);
  const library = repository(['x.js']);
  library.git('add', '.');
  library.git('commit', '-m', 'Start');
  git('-c', 'protocol.file.allow=always', 'submodule', 'add', library.root, 'lib');
  git('commit', '-m', 'Add lib');
  reserve('ann', 'lib/**');
  write('lib/x.js', 'by ann');
  expect(await objection('git stash; git add -A; git reset --hard; git submodule update --init')).toBeUndefined();
  for (const command of [
    'git -C lib stash',
    'git submodule update --force',
    'git submodule deinit -f --all',
    'git submodule foreach "git reset --hard"',
    'git reset --hard --recurse-submodules',
  ])
    expect(await objection(command), command).toContain('work in lib/x.js: ann holds');
});

test('a nested repository is cleaned only by a doubled force', async () => {
  const { objection, git, write } = annAtWork();
  git('init', 'src/nested');
  write('src/nested/a.js');
  expect(await objection('git clean -fd')).toBeUndefined();
  expect(await objection('git clean -ffd')).toContain('src/nested/a.js');
});

test('asking git leaves the index alone, and works while it is locked', async () => {
  const { objection, root, write } = annAtWork();
  const call = 'git stash; git clean -fd; git checkout -f main; git stash pop';
  utimesSync(`${root}/src/sub.js`, 1, 1);
  const before = statSync(`${root}/.git/index`);
  await objection(call);
  expect(statSync(`${root}/.git/index`)).toMatchObject({ ino: before.ino, mtimeMs: before.mtimeMs });
  write('.git/index.lock');
  expect(await objection(call)).toContain('ann holds');
  expect(existsSync(`${root}/.git/index.lock`)).toBe(true);
});

test('if git cannot say what is uncommitted, the call is stopped, but only while another holds something', async () => {
  const { objection, write, release } = annAtWork();
  write('.git/index', 'damaged');
  expect(await objection('git stash')).toContain('"git status" failed');
  expect(await objection('git log')).toBeUndefined();
  release('ann');
  expect(await objection('git stash')).toBeUndefined();
});
