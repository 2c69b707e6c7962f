import type Database from 'better-sqlite3';
import type * as pty from 'node-pty';
import type { HealthCheck } from '../../../api/records/health.ts';
import { execGit } from '../../../lib/system/git.ts';
import { withNativeModule } from '../../../lib/system/native.ts';
import { findProgram } from '../../../lib/system/programs.ts';
import { findCli } from '../../agents/launch/find-cli.ts';
import type { TESTED_CLIS } from '../tested-clis.ts';
import { CHECK_LIMITS, programOutput } from './run-program.ts';

const MIN_NODE_VERSION = '20.19';
// A program that starts here loads none of the repository's configuration.
const OUTSIDE_REPOSITORY = '/';

export function checkNode(): HealthCheck[] {
  const [name, detail] = ['node', process.versions.node];
  if (detail.localeCompare(MIN_NODE_VERSION, 'en', { numeric: true }) >= 0) return [{ name, status: 'ok', detail }];
  return [{ name, status: 'fail', detail: `${detail} is too old.`, fix: `Install Node ${MIN_NODE_VERSION} or later.` }];
}

export function checkSqlite(): HealthCheck[] {
  const database = withNativeModule('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(':memory:'));
  const version = database.prepare('SELECT sqlite_version()').pluck().get();
  database.close();
  return [{ name: 'better-sqlite3', status: 'ok', detail: `SQLite ${version}` }];
}

/** Only starting a program shows whether node-pty's helper can run. */
export async function checkPty(): Promise<HealthCheck[]> {
  const terminal = withNativeModule('node-pty', ({ spawn }: typeof pty) => spawn('/bin/sh', ['-c', ':'], { cwd: '/' }));
  await new Promise((resolve) => terminal.onExit(resolve));
  return [{ name: 'node-pty', status: 'ok', detail: 'opens a terminal' }];
}

export async function checkGit(env: NodeJS.ProcessEnv): Promise<HealthCheck[]> {
  const { stdout, error } = await execGit(OUTSIDE_REPOSITORY, ['--version'], { ...CHECK_LIMITS, env });
  const version = error ? undefined : versionIn(stdout.toString());
  if (version) return [{ name: 'git', status: 'ok', detail: version }];
  return [{ name: 'git', status: 'fail', detail: 'It does not run.', fix: 'Install git and put it on PATH.' }];
}

export async function checkCli(cli: (typeof TESTED_CLIS)[number], env: NodeJS.ProcessEnv): Promise<HealthCheck[]> {
  const { program: name, npmPackage, version: tested } = cli;
  const fix = `npm install -g ${npmPackage}@${tested}`;
  const file = findCli(name, env, '/');
  if (!file) return [{ name, status: 'note', detail: 'not on PATH', fix }];
  const version = versionIn(await programOutput([file, '--version'], { env, cwd: OUTSIDE_REPOSITORY }));
  const where = findProgram(name, env, '/') ? '' : `; found off PATH, at ${file}`;
  if (version === tested) return [{ name, status: 'ok', detail: `${version}, as tested${where}` }];
  return [
    { name, status: 'note', detail: `${version ?? 'version unknown'}; colab is tested with ${tested}${where}`, fix },
  ];
}

function versionIn(output: string | undefined): string | undefined {
  return output?.match(/\d+\.\d+\.\d+(-[\w.]+)?/)?.[0];
}
