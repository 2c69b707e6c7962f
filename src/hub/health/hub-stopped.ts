import { renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { HubLock } from '../../api/location/hub-lock.ts';
import { toUserFacingError } from '../../api/location/store-errors.ts';
import { ColabError } from '../../lib/errors.ts';
import { storeAndSideFiles, storeFile } from './files.ts';
import { putBackHardLinkedStore, removeHardLinks } from './store-protection/hard-links.ts';
import { setStrayWalAside } from './store-protection/stray-wal.ts';

// Each attempt waits a tenth of a second, for a hub that was just told to stop.
const MAX_LOCK_ATTEMPTS = 10;

/** Runs `work` while holding the hub's lock, so that no hub runs or starts meanwhile. */
export function withHubStopped<Result>(root: string, work: () => Result): Result {
  for (let attempt = 0; attempt < MAX_LOCK_ATTEMPTS; attempt++) {
    const lock = HubLock.take(root);
    if (!lock) continue;
    try {
      putBackHardLinkedStore(root);
      setStrayWalAside(root);
      // If `work` replaces the store, the next hub must not put the old one back from its hard link.
      removeHardLinks(root);
      return work();
    } catch (error) {
      throw toUserFacingError(error);
    } finally {
      lock.release();
    }
  }
  throw new ColabError('The hub is running. Run "colab down", then try again.');
}

/** Has `build` write a new store, and only then moves the present one into `asideFolder`. */
export function replaceStore<Result>(root: string, asideFolder: string, build: (file: string) => Result): Result {
  const draft = `${storeFile(root)}.${Date.now()}.new`;
  try {
    const result = build(draft);
    for (const file of storeAndSideFiles(root)) renameSync(file, join(asideFolder, basename(file)));
    renameSync(draft, storeFile(root));
    return result;
  } finally {
    rmSync(draft, { force: true });
  }
}
