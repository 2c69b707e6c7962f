import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { sessionPath } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import { UserFiles } from '../../settings/user-files.ts';
import { describeRescue } from '../health/store-protection/describe-rescue.ts';
import { putBackHardLinkedStore } from '../health/store-protection/hard-links.ts';
import { lossOfStore } from '../health/store-protection/lost-store.ts';
import { setStrayWalAside } from '../health/store-protection/stray-wal.ts';
import type { Services } from './services.ts';

/** Restores, or warns of, the files that were deleted since the last hub. It runs before the store is opened. */
export function recoverFiles(root: string): { userFiles: UserFiles; warnings: string[] } {
  const rescue = putBackHardLinkedStore(root);
  const strayLog = setStrayWalAside(root);
  const loss = lossOfStore(root);
  const userFiles = new UserFiles(root);
  const warnings = [
    ...(rescue ? [describeRescue(root, rescue)] : []),
    ...(strayLog ? [`The log of an earlier store had turned up beside this one. It is in ${strayLog}.`] : []),
    ...(loss ? [`${loss.problem} An empty one was started. ${loss.fix}`] : []),
    ...userFiles.recoverAtStart(recordedSockets(root).length > 0),
  ];
  return { userFiles, warnings };
}

/** Finishes what the last hub left open (diffs, and messages being typed), before any client connects. */
export function recover(services: Services): void {
  const { store, deliveries, transcripts, diffs } = services;
  diffs.recover(sessionPath(services.root, 'snapshots'));
  for (const delivery of deliveries.select(['typing'], {})) {
    if (transcripts.conversationFileContains(delivery.recipient, `[colab message ${delivery.message} `)) {
      deliveries.move(delivery, 'delivered', 'the hub stopped, but it is in its transcript');
    } else {
      deliveries.move(delivery, 'failed', 'in doubt: the hub stopped while typing it, and it is not in its transcript');
    }
  }
  const root = hubFolderOf(services.root);
  const oldRoot = store.recall<string>('root');
  if (oldRoot === root) return;
  store.transaction(() => {
    // A diff is reverted in the tree that it was made in, which has moved with the repository.
    const sql =
      "UPDATE diffs SET tree = @root || substr(tree, length(@oldRoot) + 1) WHERE instr(tree || '/', @oldRoot || '/') = 1";
    if (oldRoot !== undefined) store.run(sql, { root, oldRoot });
    store.remember('root', root);
  });
}
