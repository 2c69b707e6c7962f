import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMMIT, INIT, project } from './project.ts';

const RUNS = Number(process.env.COLAB_TEST_TURNS ?? 20);

const TRACKED = ['a', 'b', 'src/c', 'src/d'];
const PRIVATE = ['.env', 'notes/plan'];
const INSIDE = [...TRACKED, ...PRIVATE, 'untracked', 'nested/n'];
// A turn can take these, and is not asked to keep them where they are.
const UNCOVERED = ['dist/built', '../outside/o'];
const NEW = ['new', 'src/new', 'notes/new', '.env.local', 'deep/er/new'];

// Every file has lines of its own, so a line shows where its bytes are.
const SET_UP = `${INIT}; printf '.env\\nnotes/\\ndist/\\n' > .gitignore; mkdir src notes dist nested ../outside
  fill() { for file; do seq -f "line %g of $file" 12 > $file; done; }
  fill ${TRACKED.join(' ')}; chmod 640 b; ${COMMIT}
  git clone -q . ../origin; git remote add origin ../origin; git fetch -q; git branch -qu origin/main
  (cd ../origin; sed -i '2s/$/ by a teammate/' a src/c; echo 'by a teammate' > theirs; ${COMMIT}); git fetch -q
  git init -q nested; fill ${[...PRIVATE, ...UNCOVERED].join(' ')} untracked nested/n; chmod 600 .env
  echo nested >> .git/info/exclude; sed -i '7s/$/ not committed/' a src/d`;

const target = fc.constantFrom(...INSIDE, ...NEW);
const source = fc.constantFrom(...INSIDE, ...UNCOVERED, ...NEW);
const command = fc.oneof(
  target.map((path) => `echo added >> ${path}`),
  target.map((path) => `sed -i '11s/.*/edited/' ${path}`),
  target.map((path) => `mkdir -p $(dirname ${path}); echo replaced > ${path}`),
  fc.constantFrom(...INSIDE, 'src', 'notes').map((path) => `rm -r ${path}`),
  fc.tuple(source, target).map(([from, to]) => `mv ${from} ${to}`),
  fc.tuple(source, target).map(([from, to]) => `cp ${from} ${to}`),
  fc.tuple(fc.constantFrom('600', '644', '755', '664'), target).map(([bits, path]) => `chmod ${bits} ${path}`),
  fc.constantFrom(
    ': > .gitignore',
    'rm .gitignore',
    'echo untracked >> .gitignore',
    'echo src >> .gitignore',
    'mv src lib',
  ),
  ...[0, 1].map(() =>
    fc.constantFrom(
      'git pull -q --rebase --autostash',
      'git merge -q --no-edit origin/main',
      'git commit -qam work',
      'git stash -q',
      'git stash -qu',
      'git stash pop -q',
      'git switch -qc topic',
      'git switch -q main',
      'git reset -q --hard',
      'git reset -q --hard origin/main',
      'git clean -fdq',
      'git clean -xfdq -e dist',
      'git rm -q --cached b',
    ),
  ),
);

function filesIn(folder, prefix = '') {
  return readdirSync(folder).flatMap((name) => {
    const [path, stats] = [join(folder, name), lstatSync(join(folder, name))];
    if (name === '.git') return [];
    if (stats.isDirectory()) return filesIn(path, `${prefix}${name}/`);
    return [
      [
        prefix + name,
        { bits: stats.mode & 0o777, text: stats.isFile() ? readFileSync(path, 'utf8') : readlinkSync(path) },
      ],
    ];
  });
}

const everything = ({ root }) => new Map([...filesIn(root), ...filesIn(join(root, '../outside'), '../outside/')]);
const linesIn = (files) => new Set([...files.values()].flatMap(({ text }) => text.split('\n')));

test('after the revert of a random turn, every byte from before it is back or is named', {
  timeout: 60_000 + RUNS * 5000,
}, async () => {
  const property = fc.asyncProperty(
    fc.array(command, { minLength: 1, maxLength: 6 }),
    fc.boolean(),
    async (commands, isAlone) => {
      const p = project(SET_UP);
      const before = everything(p);
      const attempts = commands.map((each) => `(${each}) 2>/dev/null || true`);
      const diff = await (isAlone ? p.calls(...attempts) : p.besideAnother(...attempts));
      const afterTurn = everything(p);
      const outcome = diff && (await p.diffs.revert(diff.id, true).catch((error) => error));
      if (outcome instanceof Error) expect(outcome.message).toMatch(/^Nothing was reverted: /);
      const named = outcome?.message ?? outcome?.remaining.map(({ what }) => what).join(' ') ?? '';
      const after = everything(p);
      const onDisk = linesIn(after);
      const inGit = diff?.gitMove ? p.sh('git log -p --all --reflog -m') : '';
      const hasGitMoved = commands.some((each) => /^git (pull|merge|stash|switch|reset .*origin)/.test(each));

      for (const [path, { bits, text }] of before) {
        if (UNCOVERED.includes(path)) {
          // What the turn itself has destroyed there is not colab's to bring back.
          const surviving = text.split('\n').filter((line) => linesIn(afterTurn).has(line));
          expect(
            surviving.filter((line) => !onDisk.has(line)),
            path,
          ).toEqual([]);
        } else if (!named.includes(path) && !(path.startsWith('nested/') && named.includes('nested/'))) {
          if (!hasGitMoved) expect(after.get(path), path).toEqual({ bits, text });
          const lost = text.split('\n').filter((line) => !onDisk.has(line) && !inGit.includes(line));
          expect(lost, path).toEqual([]);
        }
      }
      if (afterTurn.get('theirs')) expect(after.get('theirs')).toEqual(afterTurn.get('theirs'));
      if (!hasGitMoved)
        expect([...after.keys()].filter((path) => !before.has(path) && !named.includes(path))).toEqual([]);
      const patches = p.diffs.list({ limit: 5 }).map(p.patch).join('');
      expect(patches).not.toMatch(/of \.env/);
      if (outcome?.undoneBy) {
        await p.diffs.revert(outcome.undoneBy.id);
        expect(everything(p)).toEqual(afterTurn);
      }
    },
  );
  await fc.assert(property, { seed: Number(process.env.COLAB_TEST_SEED ?? 1), numRuns: RUNS });
});
