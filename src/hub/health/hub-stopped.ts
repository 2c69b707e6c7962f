import { renameSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { HubLock } from '../../api/location/hub-lock.ts';
import { toUserFacingError } from '../../api/location/store-errors.ts';
import { ColabError } from '../../lib/errors.ts';
import { rawFiles, storeFile } from './files.ts';
import { putBackLinkedStore, unlinkStore } from './store-protection/hard-links.ts';
import { setStrayLogAside } from './store-protection/stray-wal.ts';

// Each waits a tenth of a second, for a hub that was just told to stop.
const LOCK_ATTEMPTS = 10;

/** Holds the hub's lock, so that none runs or starts meanwhile. */
export function withHubStopped<Result>(root: string, work: () => Result): Result {
  for (let attempt = 0; attempt < LOCK_ATTEMPTS; attempt++) {
    const lock = HubLock.take(root);
    if (!lock) continue;
    try {
      putBackLinkedStore(root);
      setStrayLogAside(root);
      // The next hub must not take a store that `work` has replaced for one that was taken from the last.
      unlinkStore(root);
      return work();
    } catch (error) {
      throw toUserFacingError(error);
    } finally {
      lock.release();
    }
  }
  throw new ColabError('The hub is running. Run "colab down", then try again.');
}

/** Has `build` write a new store, and only then moves the present one into the folder `aside`. */
export function replaceStore<Result>(root: string, aside: string, build: (file: string) => Result): Result {
  const draft = `${storeFile(root)}.${Date.now()}.new`;
  try {
    const result = build(draft);
    for (const file of rawFiles(root)) renameSync(file, join(aside, basename(file)));
    renameSync(draft, storeFile(root));
    return result;
  } finally {
    rmSync(draft, { force: true });
  }
}
