import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type Database from 'better-sqlite3';
import { withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { isStoreDamaged, toUserFacingError } from '../../api/location/store-errors.ts';
import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { withNative } from '../../lib/system/native.ts';
import { scaffold } from '../../settings/files/scaffold.ts';
import { copyInto } from '../store/copy.ts';
import { assertSound, readableFormat } from '../store/inspect.ts';
import { backupPath, newBackupFolder, rawFiles } from './files.ts';
import { replaceStore, withHubStopped } from './hub-stopped.ts';
import { existingStore } from './store-protection/lost-store.ts';

/** Returns the file that it wrote. */
export function backUp(root: string, file?: string): string {
  const store = existingStore(root);
  const target = file === undefined ? `${backupPath(root, 'colab')}.db` : resolve(file);
  try {
    withReadOnlyDatabase(store, (database) => copyInto(database, target));
    return target;
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST') throw new ColabError(`${target} exists. Give another name.`);
    if (systemCodeOf(error) === 'ENOENT') throw new ColabError(`The folder of ${target} is missing. Create it first.`);
    throw new ColabError(`Cannot write ${target}: ${messageOf(toUserFacingError(error))}`);
  }
}

/** Returns the folder that now holds the store that was there, if one was. */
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
    const aside = rawFiles(root).length > 0 ? newBackupFolder(root, 'before-restore') : undefined;
    replaceStore(root, aside ?? '', (draft) => {
      withReadOnlyDatabase(file, (database) => copyInto(database, draft));
      forgetWhatWasRunning(draft);
    });
    return aside;
  });
}

function assertBackup(database: Database.Database): void {
  const tables = "SELECT count(*) FROM sqlite_schema WHERE name IN ('events', 'messages', 'deliveries', 'approvals')";
  if (readableFormat(database) < 1 || database.prepare(tables).pluck().get() !== 4) {
    throw new ColabError('It is not a colab store. Give a file that "colab backup" wrote.');
  }
  assertSound(database, 'integrity_check');
}

/** Else the agents and turns that were running at the backup would be taken for those of a hub that has just died. */
function forgetWhatWasRunning(file: string): void {
  const database = withNative('better-sqlite3', (Sqlite: typeof Database) => new Sqlite(file));
  try {
    database.exec("DELETE FROM state WHERE key IN ('bootedAt', 'openTurns', 'warnings')");
  } finally {
    database.close();
  }
}
