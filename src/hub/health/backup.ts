import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type Database from 'better-sqlite3';
import { withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { isStoreDamaged, toUserFacingError } from '../../api/location/store-errors.ts';
import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { withNativeModule } from '../../lib/system/native.ts';
import { scaffold } from '../../settings/files/scaffold.ts';
import { copyDatabase } from '../store/copy.ts';
import { assertUndamaged, readableFormat } from '../store/inspect.ts';
import { backupPath, newBackupFolder, storeAndSideFiles } from './files.ts';
import { replaceStore, withHubStopped } from './hub-stopped.ts';
import { requireStoreFile } from './store-protection/lost-store.ts';

/** Copies the store to `file`, or by default among the backups. Returns the path of the copy. */
export function backUp(root: string, file?: string): string {
  const store = requireStoreFile(root);
  const target = file === undefined ? `${backupPath(root, 'colab')}.db` : resolve(file);
  try {
    withReadOnlyDatabase(store, (database) => copyDatabase(database, target));
    return target;
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST') throw new ColabError(`${target} exists. Give another name.`);
    if (systemCodeOf(error) === 'ENOENT') throw new ColabError(`The folder of ${target} is missing. Create it first.`);
    throw new ColabError(`Cannot write ${target}: ${messageOf(toUserFacingError(error))}`);
  }
}

/** Replaces the store with a backup. Returns the folder that the old store was moved to, if there was one. */
export function restore(root: string, file: string): string | undefined {
  if (!existsSync(file)) throw new ColabError(`There is no file ${file}. "colab backup" makes one.`);
  if (!statSync(file).isFile()) throw new ColabError(`Cannot restore ${file}: it is not a regular file.`);
  try {
    withReadOnlyDatabase(file, assertBackup);
  } catch (error) {
    const cause = isStoreDamaged(error) ? 'It is damaged, or is not a store. Choose another backup.' : messageOf(error);
    throw new ColabError(`Cannot restore ${file}: ${cause}`);
  }
  scaffold(root);
  return withHubStopped(root, () => {
    const asideFolder = storeAndSideFiles(root).length > 0 ? newBackupFolder(root, 'before-restore') : undefined;
    replaceStore(root, asideFolder ?? '', (draft) => {
      withReadOnlyDatabase(file, (database) => copyDatabase(database, draft));
      clearRunningState(draft);
    });
    return asideFolder;
  });
}

function assertBackup(database: Database.Database): void {
  const tables = "SELECT count(*) FROM sqlite_schema WHERE name IN ('events', 'messages', 'deliveries', 'approvals')";
  if (readableFormat(database) < 1 || database.prepare(tables).pluck().get() !== 4) {
    throw new ColabError('It is not a colab store. Give a file that "colab backup" wrote.');
  }
  assertUndamaged(database, 'integrity_check');
}

/**
 * Otherwise the next hub would take the agents and turns that were running at the backup for those of a hub that has
 * just died.
 */
function clearRunningState(file: string): void {
  const database = withNativeModule('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(file));
  try {
    database.exec("DELETE FROM state WHERE key IN ('bootedAt', 'openTurns', 'warnings')");
  } finally {
    database.close();
  }
}
