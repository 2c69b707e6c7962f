import type { HealthCheck } from '../../../api/records/health.ts';
import { TESTED_CLIS } from '../tested-clis.ts';
import { guarded } from './catch-failure.ts';
import { checkCli, checkGit, checkNode, checkPty, checkSqlite } from './programs.ts';
import {
  checkBackups,
  checkFolder,
  checkMemory,
  checkSettings,
  checkStore,
  type Depth,
  RUN_REPAIR,
} from './project.ts';

const REINSTALL = 'Install colab again.';

/** The checks that need no hub. */
export async function checkSetup(root: string, env: NodeJS.ProcessEnv, depth: Depth): Promise<HealthCheck[]> {
  const checks = await Promise.all([
    checkNode(),
    guarded('better-sqlite3', REINSTALL, checkSqlite),
    guarded('node-pty', REINSTALL, checkPty),
    checkGit(env),
    guarded('settings', 'Correct that setting.', () => checkSettings(root, env)),
    checkMemory(root),
    guarded('folder', RUN_REPAIR, () => checkFolder(root)),
    guarded('store', RUN_REPAIR, () => checkStore(root, depth)),
    checkBackups(root),
    ...TESTED_CLIS.map((cli) => checkCli(cli, env)),
  ]);
  return checks.flat();
}
