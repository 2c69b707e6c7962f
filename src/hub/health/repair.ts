import { chmodSync, constants, copyFileSync, existsSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { sessionPath } from '../../api/location/paths.ts';
import { withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { isStoreDamaged } from '../../api/location/store-errors.ts';
import { pluralize } from '../../lib/text/phrases.ts';
import { scaffold } from '../../settings/files/scaffold.ts';
import { assertUntracked } from '../store/assert-untracked.ts';
import { assertUndamaged, readableFormat } from '../store/inspect.ts';
import { openDatabase } from '../store/open.ts';
import { newBackupFolder, storeAndSideFiles, storeFile } from './files.ts';
import { replaceStore, withHubStopped } from './hub-stopped.ts';
import { wrongModes } from './permissions.ts';
import { reindex } from './reindex.ts';
import { salvage } from './salvage.ts';

/** Carries out `colab doctor --repair`. Returns a sentence for each thing that it did. */
export function repair(root: string): string[] {
  // Modes and missing files come before the lock and the backup, which both need them. No content is changed.
  const corrected = existsSync(sessionPath(root)) ? correctModes(root) : [];
  const created = scaffold(root).map((name) => `Created ${name}.`);
  return [
    ...corrected,
    ...created,
    ...withHubStopped(root, () => (existsSync(storeFile(root)) ? repairStore(root) : [])),
  ];
}

function correctModes(root: string): string[] {
  return wrongModes(root).map(([path, mode]) => {
    chmodSync(path, mode);
    return `Set the mode of ${relative(root, path)} to ${mode.toString(8)}.`;
  });
}

function repairStore(root: string): string[] {
  const file = storeFile(root);
  assertUntracked(file);
  const backup = newBackupFolder(root, 'before-repair');
  for (const raw of storeAndSideFiles(root)) copyFileSync(raw, join(backup, basename(raw)), constants.COPYFILE_EXCL);
  const done = [`Copied the store to ${backup}.`];
  if (!isUndamaged(file)) {
    const asideFolder = newBackupFolder(root, 'damaged');
    done.push(
      ...replaceStore(root, asideFolder, (draft) => salvage(file, draft)),
      `Moved the damaged store to ${asideFolder}.`,
    );
  }
  const database = openDatabase(file);
  try {
    return [...done, `Rebuilt the search index of ${pluralize(reindex(database), 'message')}.`];
  } finally {
    database.close();
  }
}

function isUndamaged(file: string): boolean {
  try {
    withReadOnlyDatabase(file, (database) => {
      readableFormat(database);
      assertUndamaged(database, 'integrity_check');
    });
    return true;
  } catch (error) {
    if (isStoreDamaged(error)) return false;
    throw error;
  }
}
