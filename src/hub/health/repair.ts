import { chmodSync, constants, copyFileSync, existsSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { sessionPath } from '../../api/location/paths.ts';
import { withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { isStoreDamaged } from '../../api/location/store-errors.ts';
import { count } from '../../lib/text/phrases.ts';
import { scaffold } from '../../settings/files/scaffold.ts';
import { assertUntracked } from '../store/assert-untracked.ts';
import { assertSound, readableFormat } from '../store/inspect.ts';
import { openDatabase } from '../store/open.ts';
import { newBackupFolder, rawFiles, storeFile } from './files.ts';
import { replaceStore, withHubStopped } from './hub-stopped.ts';
import { wrongModes } from './permissions.ts';
import { reindex } from './reindex.ts';
import { salvage } from './salvage.ts';

/** Returns what it did, a sentence each. */
export function repair(root: string): string[] {
  // Neither the lock nor a copy can be had without these, and they change no content.
  const mended = existsSync(sessionPath(root)) ? mendModes(root) : [];
  const created = scaffold(root).map((name) => `Created ${name}.`);
  return [...mended, ...created, ...withHubStopped(root, () => (existsSync(storeFile(root)) ? repairStore(root) : []))];
}

function mendModes(root: string): string[] {
  return wrongModes(root).map(([path, mode]) => {
    chmodSync(path, mode);
    return `Set the mode of ${relative(root, path)} to ${mode.toString(8)}.`;
  });
}

function repairStore(root: string): string[] {
  const file = storeFile(root);
  assertUntracked(file);
  const backup = newBackupFolder(root, 'before-repair');
  for (const raw of rawFiles(root)) copyFileSync(raw, join(backup, basename(raw)), constants.COPYFILE_EXCL);
  const done = [`Copied the store to ${backup}.`];
  if (!isSound(file)) {
    const aside = newBackupFolder(root, 'damaged');
    done.push(...replaceStore(root, aside, (draft) => salvage(file, draft)), `Moved the damaged store to ${aside}.`);
  }
  const database = openDatabase(file);
  try {
    return [...done, `Rebuilt the search index of ${count(reindex(database), 'message')}.`];
  } finally {
    database.close();
  }
}

function isSound(file: string): boolean {
  try {
    withReadOnlyDatabase(file, (database) => {
      readableFormat(database);
      assertSound(database, 'integrity_check');
    });
    return true;
  } catch (error) {
    if (isStoreDamaged(error)) return false;
    throw error;
  }
}
