import { execFileSync } from 'node:child_process';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { reservationOperations } from '../../../../src/api/operations/reservations.ts';
import { RESERVATIONS_SCHEMA } from '../../../../src/hub/store/format-1/reservations.ts';
import { openDatabase } from '../../../../src/hub/store/open.ts';
import { Store } from '../../../../src/hub/store/store.ts';
import { EditGuard } from '../../../../src/hub/workspace/reservations/edit-guard.ts';
import { Reservations } from '../../../../src/hub/workspace/reservations/reservations.ts';
import { temporaryPath } from '../../../rig/folder.ts';

const EVENTS = 'CREATE TABLE events (seq INTEGER PRIMARY KEY, id TEXT, at TEXT, type TEXT, data TEXT);';

/** A git repository whose path has a space, a quote and glob characters. */
export function repository(files: string[] = []) {
  const folder = temporaryPath("it's [a] (repo)");
  mkdirSync(folder);
  const root = realpathSync(folder);
  const env = { PATH: process.env.PATH, HOME: dirname(root), GIT_CONFIG_NOSYSTEM: '1' };
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: root,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  const write = (path: string, text: string | Buffer = path, mode = 0o644) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode });
  };
  const addWorktree = (path: string) => {
    git('commit', '--allow-empty', '--no-verify', '-m', 'Start');
    git('worktree', 'add', '--detach', path);
    return join(root, path);
  };
  git('init');
  for (const file of files) write(file);
  return { root, git, write, addWorktree };
}

export function project(files: string[] = []) {
  const repo = repository(files);
  const store = new Store(openDatabase(temporaryPath('colab.db'), [EVENTS, RESERVATIONS_SCHEMA]));
  const urgentMail = [];
  const events = [];
  const sendUrgent = (agent, text) => urgentMail.push({ agent, text });
  store.listen(({ type, data }) => events.push({ type, ...data }));
  const reservations = new Reservations(repo.root, store, sendUrgent);
  onTestFinished(() => {
    reservations.close();
    store.close();
  });
  const input = (name, fields) => reservationOperations[`reservations.${name}`].input.parse(fields);
  return {
    ...repo,
    store,
    urgentMail,
    events,
    reservations,
    edits: new EditGuard(repo.root, store, reservations, sendUrgent),
    reserve: (agent, paths, more = {}) =>
      reservations.reserve(agent, input('reserve', { paths: [paths].flat(), ...more })),
    release: (agent, paths = [], more = {}) => reservations.release(agent, input('release', { paths, ...more })),
    held: () => reservations.list().map(({ agent, pattern }) => `${agent} ${pattern}`),
  };
}
