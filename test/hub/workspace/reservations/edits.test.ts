import { symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { writtenPaths } from '../../../../src/hub/workspace/reservations/edit-guard.ts';
import { parseAction } from '../../../../src/policy/action.ts';
import { project } from './project.ts';

const FILES = ['src/auth/a.ts', 'src/b.ts', 'db/x.sql', 'build/out.js', 'notes.md', 'app/[id]/page.tsx'];
const run = (cwd, command) => [parseAction({ kind: 'command', command, cwd })];
const edit = (cwd, ...paths) => [{ kind: 'edit', paths, cwd }];

function reserved() {
  const setup = project(FILES);
  symlinkSync('src/auth', `${setup.root}/link`);
  setup.reserve('ann', ['src/auth/**', '**/*.sql', 'lib/new/**', 'app/[id]/**']);
  return setup;
}

function stopClock() {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
}

// These commands are only read, never run.
test.each([
  'echo x > src/auth/new.ts',
  'cd src && sed -i s/a/b/ auth/a.ts',
  'sed -i s/a/b/ src/*/*.ts',
  'echo x >> link/a.ts',
  'echo x > link/../auth/a.ts',
  'echo x > app/[id]/new.tsx',
  'echo x > "src/auth/$NAME.ts"',
  'mv src/auth/a.ts c.ts',
  'cp notes.md src/auth',
  'cp build/*.js src/auth/',
  'rm -rf src',
  'rm -rf lib',
  'rm -rf db',
  'rm -rf *',
  'git checkout -- .',
  "find . -name '*.ts' -delete",
])('%s is stopped for others, and not for the holder', (command) => {
  const { root, edits } = reserved();
  expect(edits.objectionTo('bob', run(root, command))).toContain('Ask ann with send_message');
  expect(edits.objectionTo('ann', run(root, command))).toBeUndefined();
});

test.each([
  'cat src/auth/a.ts > copy.ts',
  'echo x > src/b.ts',
  'echo x > "$OUT"',
  'echo x > "$DIR/a.txt"',
  'echo x > ../x.sql',
  'echo x > .collab/worktrees/bob/db/x.sql',
  'mv notes.md other.md',
  'rm -rf build',
  'rm link',
  'rm src/*.ts',
  "find . -name '*.pyc' -delete",
])('%s passes', (command) => {
  const { root, edits } = reserved();
  expect(edits.objectionTo('bob', run(root, command))).toBeUndefined();
});

test('a stopped edit names the holder, pattern and expiry, and is recorded', () => {
  const { root, edits, reservations } = reserved();
  expect(edits.objectionTo('bob', edit(root, 'notes.md', `${root}/link/a.ts`))).toMatch(
    /^src\/auth\/a\.ts is reserved: ann holds src\/auth\/\*\* until \d\d:\d\d/,
  );
  expect(reservations.refusals()).toMatchObject([{ kind: 'edit', agent: 'bob', wanted: 'src/auth/a.ts' }]);
});

test('another worktree is not the shared tree, even inside it', () => {
  const { root, edits, addWorktree } = reserved();
  const tree = addWorktree('trees/bob');
  expect(edits.objectionTo('bob', edit(tree, 'db/x.sql'))).toBeUndefined();
  expect(edits.objectionTo('bob', edit(tree, `${root}/db/x.sql`))).toContain('ann holds');
});

test('an edit renews the reservation that it uses', () => {
  stopClock();
  const { root, edits, reserve, held } = project();
  reserve('ann', ['a', 'b'], { ttlSeconds: 100 });
  vi.advanceTimersByTime(90_000);
  edits.objectionTo('ann', edit(root, 'a'));
  vi.advanceTimersByTime(90_000);
  expect(held()).toEqual(['ann a']);
});

test('two agents on one unreserved file within 30 s are both warned, once', () => {
  stopClock();
  const { root, edits, reserve, urgentMail, events } = project();
  reserve('ann', 'shared', { exclusive: false });
  edits.noteEdited('ann', edit(root, 'old'));
  vi.advanceTimersByTime(30_001);
  edits.noteEdited('ann', edit(root, 'a', 'shared'));
  edits.noteEdited('bob', run(root, 'touch a old shared'));
  edits.noteEdited('ann', edit(root, 'a'));
  expect(urgentMail).toEqual([
    { agent: 'bob', text: expect.stringContaining('You and ann both edited a within') },
    { agent: 'ann', text: expect.stringContaining('You and bob both edited a within') },
  ]);
  expect(events.slice(1)).toEqual([{ type: 'edit.collided', path: 'a', agent: 'bob', other: 'ann' }]);
});

test('written paths are those that are known', () => {
  const { root } = project(FILES);
  expect(writtenPaths(run(root, 'mv notes.md n.md; sed -i s/a/b/ src/*.ts > "$OUT"; touch "x/$Y"'))).toEqual(
    ['notes.md', 'n.md', 'src/b.ts'].map((path) => `${root}/${path}`),
  );
});
