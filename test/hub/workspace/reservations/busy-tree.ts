import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { UncommittedWorkGuard } from '../../../../src/hub/workspace/reservations/git/uncommitted-work-guard.ts';
import { escapeGlob } from '../../../../src/hub/workspace/reservations/glob/parse.ts';
import { parseAction } from '../../../../src/policy/action.ts';
import { project } from './project.ts';

/** A project in which git commands can be judged, and also run. `trees` gives the agents that have a worktree. */
export function gitProject(files: string[] = [], trees: Record<string, string> = {}) {
  const setup = project(files);
  const { root, store, reservations, edits, git, write } = setup;
  const work = new UncommittedWorkGuard(root, store, reservations, (name) => trees[name]);
  store.on('file.edited', ({ agent, paths }) => work.noteEdited(agent, paths));
  const env = { PATH: process.env.PATH, HOME: dirname(root), GIT_CONFIG_NOSYSTEM: '1', GIT_EDITOR: 'true' };
  write('.git/HEAD', 'ref: refs/heads/main\n');
  appendFileSync(join(root, '.git/config'), '[user]\nname = t\nemail = t@example.com\n');
  git('add', '--all');
  git('commit', '--allow-empty', '-m', 'Start');
  const actions = (command, cwd) => [parseAction({ kind: 'command', command, cwd })];
  const objection = (command, cwd = root, agent = 'bob') => work.objectionTo(agent, actions(command, cwd));
  return {
    ...setup,
    objection,
    /** As the hub judges a call: as a git command, and then as an edit. */
    anyObjection: async (command, cwd = root) =>
      (await objection(command, cwd)) ?? edits.objectionTo('bob', actions(command, cwd)),
    sh: (command, cwd = root) => spawnSync('bash', ['-c', command], { cwd, env, encoding: 'utf8', timeout: 30_000 }),
    read: (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), 'utf8') : undefined),
  };
}

/** The commands that a refusal offers. */
export function replacementsIn(refusal: string) {
  return [...refusal.matchAll(/^ {2}(git .*?)\n(?="git |This call did not run)/gms)].map(([, command]) => command);
}

const KINDS = ['modified', 'staged', 'both', 'deleted', 'removed', 'added', 'untracked', 'new/deep', 'ignored'];
const inBoth = (names) => ['src', "it's [b]"].flatMap((folder) => names.map((name) => `${folder}/${name}.js`));

/** Every file that has uncommitted work in a busy tree. */
export const WORK = [...inBoth(KINDS), 'top.js'];

/**
 * Two folders with each kind of uncommitted work. The branch `other` changes the `modified` and `clean` files, and
 * tracks the `untracked` ones.
 */
export function busyTree() {
  const setup = gitProject([...inBoth(['clean', 'modified', 'staged', 'both', 'deleted', 'removed']), 'top.js']);
  const { root, git, write, read, reserve } = setup;
  const change = (names, text) => inBoth(names).map((path) => write(path, `${path} ${text}\n`));
  const literal = (...args) => git('--literal-pathspecs', ...args);
  write('.git/info/exclude', 'ignored.js\n');
  git('switch', '-c', 'other');
  change(['clean', 'modified', 'untracked'], 'other');
  git('add', '--all');
  git('commit', '-m', 'Other');
  git('switch', 'main');
  change(['staged', 'both', 'added'], 'staged');
  git('add', '--all');
  literal('rm', ...inBoth(['removed']));
  change(['modified', 'both', 'untracked', 'new/deep', 'ignored'], 'on disk');
  write('top.js', 'on disk\n');
  for (const path of inBoth(['deleted'])) rmSync(join(root, path));
  const entries = (...args) =>
    new Map(
      git(...args)
        .split('\0')
        .map((entry) => entry.split('\t').reverse()),
    );
  const state = () => {
    const [index, head] = [entries('ls-files', '--stage', '-z'), entries('ls-tree', '-r', '-z', 'HEAD')];
    const idOf = (entry) => /[0-9a-f]{40}/.exec(entry ?? '')?.[0];
    const isStaged = (path) => idOf(index.get(path)) !== idOf(head.get(path));
    return new Map(
      WORK.map((path) => [path, `${read(path)} ${isStaged(path) && index.get(path)} ${idOf(index.get(path))}`]),
    );
  };
  return {
    ...setup,
    hold: (agent, paths) => reserve(agent, paths.map(escapeGlob)),
    /** Runs a command, and gives the files whose work it has changed, staged, unstaged or committed. */
    taken(command) {
      const before = state();
      const { status, stderr } = setup.sh(command);
      const after = state();
      return { status, stderr, files: WORK.filter((path) => before.get(path) !== after.get(path)) };
    },
  };
}
