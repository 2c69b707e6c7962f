import type { HealthCheck } from '../../../api/records/health.ts';
import { TESTED_CLIS } from '../tested-clis.ts';
import { catchFailure } from './catch-failure.ts';
import { checkCli, checkGit, checkNode, checkPty, checkSqlite } from './programs.ts';
import {
  type CheckDepth,
  checkBackups,
  checkFolder,
  checkMemory,
  checkSettings,
  checkStore,
  RUN_REPAIR,
} from './project.ts';

const REINSTALL = 'Install colab again.';

/** The checks of `colab doctor` that need no hub. */
export async function checkSetup(root: string, env: NodeJS.ProcessEnv, depth: CheckDepth): Promise<HealthCheck[]> {
  const checks = await Promise.all([
    checkNode(),
    catchFailure('better-sqlite3', REINSTALL, checkSqlite),
    catchFailure('node-pty', REINSTALL, checkPty),
    checkGit(env),
    catchFailure('settings', 'Correct that setting.', () => checkSettings(root, env)),
    checkMemory(root),
    catchFailure('folder', RUN_REPAIR, () => checkFolder(root)),
    catchFailure('store', RUN_REPAIR, () => checkStore(root, depth)),
    checkBackups(root),
    ...TESTED_CLIS.map((cli) => checkCli(cli, env)),
  ]);
  return checks.flat();
}
