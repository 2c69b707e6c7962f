import { readFileSync, writeFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { execaSync } from 'execa';
import { expect } from 'vitest';
import { takeLock } from '../../src/api/location/sqlite-files.ts';
import { isRunning } from '../../src/lib/system/processes.ts';

export const STORE = '.collab/session/colab.db';

export async function stop(box) {
  await box.run('down');
  const isFree = () => {
    const release = takeLock(box.path('.collab/session/hub.lock'));
    release?.();
    return release !== undefined;
  };
  await expect.poll(isFree).toBe(true);
}

export function withStore(file: string, use) {
  const database = new Database(file);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** Overwrites a table's second page of rows, or its only page. Returns how many rows that page held. */
export function damage(file: string, table: string) {
  const sql = "SELECT pgoffset, pgsize, ncell FROM dbstat WHERE name = ? AND pagetype = 'leaf' LIMIT 2";
  const { pgoffset, pgsize, ncell } = withStore(file, (database) => database.prepare(sql).all(table).at(-1));
  writeFileSync(file, readFileSync(file).fill(0xff, pgoffset, pgoffset + pgsize));
  return ncell;
}

export async function doctor(box, ...flags: string[]) {
  const { exitCode, stdout } = await box.attempt(['doctor', '--json', ...flags]);
  const { checks, repairs } = JSON.parse(stdout);
  return { exitCode, repairs, ...Object.fromEntries(checks.map((check) => [check.name, check])) };
}

export const bodies = async (box) => (await box.json('messages', '--limit', '500')).map(({ body }) => body);

export const titles = async (box) => (await box.json('tasks')).map(({ title }) => title);

export function shell(box, command: string) {
  return execaSync('/bin/sh', ['-c', command], { cwd: box.repo, env: box.env, extendEnv: false }).stdout;
}

export async function killHub(pid: number) {
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isRunning(pid)).toBe(false);
}
