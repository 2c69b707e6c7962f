import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openDatabase } from '../../../../src/hub/store/open.ts';
import { Store } from '../../../../src/hub/store/store.ts';
import { callHintsOf } from '../../../../src/hub/workspace/diffs/call-hints.ts';
import { Diffs } from '../../../../src/hub/workspace/diffs/diffs.ts';
import { writtenPaths } from '../../../../src/hub/workspace/reservations/edit-guard.ts';
import { parseAction } from '../../../../src/policy/action.ts';
import { temporaryPath } from '../../../rig/folder.ts';

export const INIT = 'git init -q -b main';
export const COMMIT = 'git add -A && git commit -qm work';
export const NUMBERS = `${INIT} && seq 30 > a && seq 30 > b && ${COMMIT}`;

/** A folder set up by a shell script, with a real store beside it. */
export function project(script = NUMBERS) {
  const root = temporaryPath(`it's a "repo"`);
  const home = dirname(root);
  mkdirSync(root);
  writeFileSync(join(home, '.gitconfig'), '[user]\nname = Test\nemail = test@example.com\n');
  const env = { PATH: process.env.PATH, HOME: home };
  const sh = (command, input = undefined) =>
    execFileSync('bash', ['-ec', command], { cwd: root, env, input, stdio: 'pipe' }).toString();
  sh(script);
  const store = new Store(openDatabase(join(home, 'store.db')));
  onTestFinished(() => store.close());
  const notices = [];
  const snapshots = join(home, 'snapshots');
  const start = () => new Diffs(snapshots, store, (text) => notices.push(text));
  const diffs = start();
  const patch = ({ id }) => Buffer.from(diffs.get(id).patchBase64, 'base64');
  return {
    root,
    snapshots,
    store,
    diffs,
    notices,
    sh,
    start,
    patch,
    read: (path) => readFileSync(join(root, path), 'utf8'),
    lines: (diff) => String(patch(diff)).match(/^[-+](?![-+]).*/gm),
    /** Every file's name, mode and content. */
    state: () => {
      const files = 'find . -name .git -prune -o -name .collab -prune -o';
      return sh(`(${files} ! -type d -printf '%p %m %l\\n'; ${files} -type f -exec cksum {} +) | sort`);
    },
    async turn(command, agent = 'ann') {
      await diffs.turnBegan(agent, root, 'do it');
      sh(command);
      return diffs.turnEnded(agent);
    },
    /** The same while another agent's turn is open, so that a snapshot is taken around each call. */
    async besideAnother(...commands) {
      await diffs.turnBegan('bob', root, 'think');
      const diff = await this.calls(...commands);
      await diffs.turnEnded('bob');
      return diff;
    },
    /** A turn of shell calls, each read for hints as the hub reads it. */
    async calls(...commands) {
      await diffs.turnBegan('ann', root, 'do it');
      for (const command of commands) {
        const actions = [parseAction({ kind: 'command', command, cwd: root })];
        const call = { paths: writtenPaths(actions), shell: true, ...callHintsOf(actions) };
        await diffs.toolBegan('ann', call);
        sh(command);
        await diffs.toolEnded('ann', call);
      }
      return diffs.turnEnded('ann');
    },
    async tool(agent, command, ...paths) {
      const call = { paths: paths.map((path) => join(root, path)), shell: paths.length === 0 };
      await diffs.toolBegan(agent, call);
      sh(command);
      await diffs.toolEnded(agent, call);
    },
  };
}

/** The changes that the patch does not show. One that cannot be reverted ends in `!`. */
export function others(diff) {
  return diff?.otherFiles.map(({ status, path, revertible }) => `${status} ${path}${revertible ? '' : '!'}`);
}

export function remains({ remaining }) {
  return remaining.map(({ what }) => what.replace(/\b[0-9a-f]{7}\b/, 'ID'));
}

export function summary(diff) {
  return diff?.files.map(({ status, path, uncertain }) => `${status} ${path}${uncertain ? '?' : ''}`);
}
