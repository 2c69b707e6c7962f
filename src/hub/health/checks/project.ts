import { accessSync, constants, existsSync } from 'node:fs';
import { relative } from 'node:path';
import { assertLocksWork } from '../../../api/location/hub-lock.ts';
import { sessionPath } from '../../../api/location/paths.ts';
import { withReadOnlyDatabase } from '../../../api/location/sqlite-files.ts';
import { describeBytes, type HealthCheck } from '../../../api/records/health.ts';
import { messageOf } from '../../../lib/errors.ts';
import { folderOfFile } from '../../../settings/files/locate.ts';
import { loadSettings } from '../../../settings/load.ts';
import { encodingWarnings } from '../../../settings/read-write.ts';
import { assertUntracked } from '../../store/assert-untracked.ts';
import { assertUndamaged, isQuickToCheck, readableFormat, storeBytes } from '../../store/inspect.ts';
import { BRIEFING_FILES } from '../../teamwork/memory/briefing-files.ts';
import { storeFile } from '../files.ts';
import { wrongModes } from '../permissions.ts';
import { automaticBackups, describeBackupTime } from '../store-protection/backup-files.ts';
import { lossOfStore } from '../store-protection/lost-store.ts';
import { setStrayWalAside } from '../store-protection/stray-wal.ts';

export const RUN_REPAIR = 'Run "colab down", then "colab doctor --repair".';

/** The hub uses `quick`, since it can answer no client while it reads the store. */
export type CheckDepth = 'quick' | 'thorough';

export function checkSettings(root: string, env: NodeJS.ProcessEnv): HealthCheck[] {
  const name = 'settings';
  const { warnings, untrusted } = loadSettings(root, env);
  if (untrusted) {
    return [
      { name, status: 'note', detail: ['Some await your trust.', ...warnings].join(' '), fix: 'colab trust --show' },
    ];
  }
  return [{ name, status: warnings.length > 0 ? 'note' : 'ok', detail: warnings.join(' ') || 'valid' }];
}

/** Checks that the rules, memory and scratchpad, which every agent is given, can be read. */
export function checkMemory(root: string): HealthCheck[] {
  const name = 'memory';
  const [problems, notes]: [string[], string[]] = [[], []];
  for (const { path, read } of BRIEFING_FILES) {
    try {
      notes.push(...encodingWarnings(path, read(folderOfFile(root, path)).assumed));
    } catch (error) {
      problems.push(messageOf(error));
    }
  }
  if (problems.length > 0)
    return [{ name, status: 'fail', detail: problems.join(' '), fix: 'Mend that file, so that the agents get it.' }];
  return [
    { name, status: notes.length > 0 ? 'note' : 'ok', detail: notes.join(' ') || 'rules and memory can be read' },
  ];
}

export function checkFolder(root: string): HealthCheck[] {
  const name = 'folder';
  if (!existsSync(sessionPath(root))) return [{ name, status: 'note', detail: 'colab has not run here yet' }];
  const problems = wrongModes(root).map(([path, mode]) => `${relative(root, path)} needs mode ${mode.toString(8)}.`);
  if (!existsSync(sessionPath(root, '.gitignore'))) problems.push('.collab/session/.gitignore is missing.');
  if (problems.length > 0) return [{ name, status: 'fail', detail: problems.join(' '), fix: RUN_REPAIR }];
  accessSync(sessionPath(root), constants.W_OK);
  assertLocksWork(root);
  return [{ name, status: 'ok', detail: '.collab/session is private and writable' }];
}

export function checkStore(root: string, depth: CheckDepth): HealthCheck[] {
  const [name, file] = ['store', storeFile(root)];
  const loss = lossOfStore(root);
  if (loss) return [{ name, status: 'note', detail: loss.problem, fix: loss.fix }];
  if (!existsSync(file)) return [{ name, status: 'note', detail: 'there is none yet' }];
  assertUntracked(file);
  if (depth === 'thorough') setStrayWalAside(root);
  return withReadOnlyDatabase(file, (database): HealthCheck[] => {
    const format = readableFormat(database);
    const facts = `format ${format}, ${describeBytes(storeBytes(file))}`;
    if (depth === 'quick' && !isQuickToCheck(file)) {
      return [{ name, status: 'note', detail: `${facts}; too large to check from here`, fix: 'colab doctor' }];
    }
    assertUndamaged(database, 'integrity_check');
    const gap = 'SELECT (SELECT count(*) FROM messages) - (SELECT count(*) FROM message_index)';
    if (format > 0 && database.prepare(gap).pluck().get() !== 0) {
      return [{ name, status: 'fail', detail: 'The search index does not match the messages.', fix: RUN_REPAIR }];
    }
    return [{ name, status: 'ok', detail: `${facts}, sound` }];
  });
}

export function checkBackups(root: string): HealthCheck[] {
  const name = 'backups';
  const [latest] = automaticBackups(root, 'daily');
  const ofLostStores = automaticBackups(root, 'lost').map(
    (backup): HealthCheck => ({
      name,
      status: 'ok',
      detail: `that of a store which was lost is from ${describeBackupTime(backup)}: ${backup}`,
    }),
  );
  if (latest === undefined) return ofLostStores;
  return [
    { name, status: 'ok', detail: `the latest is from ${describeBackupTime(latest)}: ${latest}` },
    ...ofLostStores,
  ];
}
