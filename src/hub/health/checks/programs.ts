import type Database from 'better-sqlite3';
import type * as pty from 'node-pty';
import type { HealthCheck } from '../../../api/records/health.ts';
import { withNative } from '../../../lib/system/native.ts';
import { findProgram } from '../../../lib/system/programs.ts';
import { findCli } from '../../agents/launch/find-cli.ts';
import type { TESTED_CLIS } from '../tested-clis.ts';
import { outputOf } from './run.ts';

const OLDEST_NODE = '20.19';

export function checkNode(): HealthCheck[] {
  const [name, detail] = ['node', process.versions.node];
  if (detail.localeCompare(OLDEST_NODE, 'en', { numeric: true }) >= 0) return [{ name, status: 'ok', detail }];
  return [{ name, status: 'fail', detail: `${detail} is too old.`, fix: `Install Node ${OLDEST_NODE} or later.` }];
}

export function checkSqlite(): HealthCheck[] {
  const database = withNative('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(':memory:'));
  const version = database.prepare('SELECT sqlite_version()').pluck().get();
  database.close();
  return [{ name: 'better-sqlite3', status: 'ok', detail: `SQLite ${version}` }];
}

/** Only starting a program shows whether node-pty's helper can run. */
export async function checkPty(): Promise<HealthCheck[]> {
  const terminal = withNative('node-pty', ({ spawn }: typeof pty) => spawn('/bin/sh', ['-c', ':'], { cwd: '/' }));
  await new Promise((resolve) => terminal.onExit(resolve));
  return [{ name: 'node-pty', status: 'ok', detail: 'opens a terminal' }];
}

export async function checkGit(env: NodeJS.ProcessEnv): Promise<HealthCheck[]> {
  const version = await versionOf('git', env);
  if (version) return [{ name: 'git', status: 'ok', detail: version }];
  return [{ name: 'git', status: 'fail', detail: 'It does not run.', fix: 'Install git and put it on PATH.' }];
}

export async function checkCli(cli: (typeof TESTED_CLIS)[number], env: NodeJS.ProcessEnv): Promise<HealthCheck[]> {
  const { program: name, npmPackage, version: tested } = cli;
  const fix = `npm install -g ${npmPackage}@${tested}`;
  const file = findCli(name, env, '/');
  if (!file) return [{ name, status: 'note', detail: 'not on PATH', fix }];
  const version = await versionOf(file, env);
  const where = findProgram(name, env, '/') ? '' : `; found off PATH, at ${file}`;
  if (version === tested) return [{ name, status: 'ok', detail: `${version}, as tested${where}` }];
  return [
    { name, status: 'note', detail: `${version ?? 'version unknown'}; colab is tested with ${tested}${where}`, fix },
  ];
}

async function versionOf(program: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  // Outside the repository, so that none of its configuration is loaded.
  return (await outputOf([program, '--version'], { env, cwd: '/' }))?.match(/\d+\.\d+\.\d+(-[\w.]+)?/)?.[0];
}
