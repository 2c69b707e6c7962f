import fc from 'fast-check';
import { expect, test } from 'vitest';
import { busyTree, replacementsIn, WORK } from './busy-tree.ts';

// Each command runs for real, in a temporary repository of its own.
const WITH_REPLACEMENT = [
  'git stash',
  'git stash -u -m "work in progress"',
  'git stash save -a "it\'s mine"',
  'git stash -- "*modified.js"',
  'cd src && git stash push -u :/',
  'git add -A',
  'git add .',
  'git add -u',
  'git add -f .',
  'git add -N .',
  'git -C src add -A',
  'git add *',
  'git add "*.js"',
  'git stage ":(icase)*MODIFIED*" ":!top.js"',
  'git add $(git diff --name-only | grep -v nothing | sed s,.*,.,)',
  'git commit -m "Two words"',
  'git commit -am Done',
  "git commit -qa -F - <<EOF\nSubject\n\nIt's the body.\nEOF",
  'git commit --amend --no-edit',
  'git commit -m Done --include top.js',
  'git commit -m Done --only "*/both.js" top.js',
  'git reset',
  'git reset HEAD .',
  'git reset --hard',
  'git restore .',
  'git restore --staged :/',
  'git restore -SW .',
  'git restore -SW --overlay .',
  'git checkout .',
  'git checkout -- "*.js"',
  'git checkout HEAD -- .',
  'git checkout -f',
  'git checkout-index -af',
  'git read-tree --reset -u HEAD',
  'git clean -f',
  'git clean -fd',
  'git clean -xdf',
  'git clean -fdX',
  'git clean -fd -e untracked.js',
];

const OTHERS = [
  'git stash push src',
  'git switch --discard-changes main',
  'git rm -f "*both.js"',
  'git stash list; git stash create',
  'cd src; git add .',
  'git add *.js',
  'git add -n .; git add',
  'git add --pathspec-from-file=- <<< src/untracked.js',
  'git --literal-pathspecs add "it\'s [b]/modified.js"',
  'git commit -m Done top.js',
  'git commit --amend --only -m Reworded',
  'git commit -a --dry-run',
  'git commit -m -a top.js',
  'git reset --soft HEAD',
  'git reset src/staged.js',
  'git reset --hard other',
  'git restore --source=other --staged --worktree src',
  'git checkout other -- src',
  'git checkout other src/untracked.js',
  'git checkout -f other',
  'git checkout -b fresh',
  'yes | git checkout -p src/modified.js',
  'cd src && git checkout-index -a',
  'git read-tree HEAD',
  'git update-index --add src/untracked.js',
  'git clean -n -xd',
  'cd src && git clean -fd',
  'git mv src/modified.js src/moved.js',
  'git diff -- src | git apply -R',
  'sh -c "git -C src add untracked.js"',
  'git -c alias.all="add --all" all',
];

/** Git spares a few of the files that these reach, by rules that are not worth copying. */
const STOPPED_FOR_MORE = [
  'git stash --keep-index',
  'git reset --merge',
  'git reset --keep',
  'git restore --source=other src',
  'git sparse-checkout set src',
  'git mv src moved',
  'git -C src rm -rf',
  'git switch --discard-changes other',
  'git rm -rf --cached src',
  'git rm -rf src',
];

async function judgedAndRun(command) {
  const { hold, objection, reservations, taken } = busyTree();
  for (const [index, path] of WORK.entries()) hold(`holder${index}`, [path]);
  await objection(command);
  const refused = reservations.refusals().map(({ wanted }) => wanted);
  return { stopped: WORK.filter((path) => refused.includes(path)), ...taken(command) };
}

test.each([...WITH_REPLACEMENT, ...OTHERS])('%s is stopped for exactly the work that git takes', async (command) => {
  const { stopped, files } = await judgedAndRun(command);
  expect(stopped).toEqual(files);
});

test.each(STOPPED_FOR_MORE)('%s is stopped for all the work that git takes', async (command) => {
  const { stopped, files } = await judgedAndRun(command);
  expect(stopped).toEqual(expect.arrayContaining(files));
});

test.each(WITH_REPLACEMENT)("the replacement for %s passes, works, and takes only the agent's own", async (command) => {
  const { reserve, anyObjection, taken } = busyTree();
  reserve('ann', 'src/**');
  const [replacement] = replacementsIn(await anyObjection(command));
  expect(await anyObjection(replacement)).toBeUndefined();
  const { status, stderr, files } = taken(replacement);
  expect(status, `${replacement}\n${stderr}`).toBe(0);
  expect(files).not.toEqual([]);
  expect(files.filter((path) => path.startsWith('src/'))).toEqual([]);
});

const withOptions = (subcommand, options) =>
  fc.subarray(options.split(' '), { maxLength: 3 }).map((chosen) => [subcommand, ...chosen].join(' '));

const randomCommand = fc
  .tuple(
    fc.constantFrom('git', 'git', 'git -C src', 'cd src && git', 'cd src/new && git'),
    fc.oneof(
      withOptions('stash push', '-u -a -k --staged'),
      withOptions('add', '-A -u -f -N --no-all'),
      withOptions('commit -m x', '-a -i -o --amend'),
      withOptions('reset', '--hard --merge --keep other'),
      withOptions('restore', '-S -W --source=other --overlay'),
      withOptions('checkout', '-f -m --no-overlay other'),
      withOptions('clean -f', '-d -x -X --exclude=top.js'),
      withOptions('rm -r', '-f --cached --ignore-unmatch'),
    ),
    fc.subarray(['.', '..', ':/', 'src', 'new', '*.js', '"*ed.js"', ':/top.js', '":!*both.js"'], { maxLength: 2 }),
  )
  .map(([git, subcommand, paths]) => `${git} ${subcommand} ${paths.join(' ')}`);

test("no command that passes, and no replacement, takes a holder's work", () =>
  fc.assert(
    fc.asyncProperty(randomCommand, fc.subarray(WORK, { minLength: 1, maxLength: 3 }), async (command, held) => {
      const { hold, objection, taken } = busyTree();
      hold('ann', held);
      const refusal = await objection(command);
      const { files } = taken(refusal ? replacementsIn(refusal).join(' && ') : command);
      expect(files.filter((path) => held.includes(path))).toEqual([]);
    }),
    { seed: 13, numRuns: 25, endOnFailure: true },
  ));
