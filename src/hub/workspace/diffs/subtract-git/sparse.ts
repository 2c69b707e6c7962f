import type { GitState } from '../git/state.ts';
import type { PrivateGit } from '../private-git.ts';
import type { SeenChange } from '../snapshots/snapshot.ts';
import { deltaBetween, readUserIndex } from './deltas.ts';
import { startingFrom } from './subtract.ts';

/** Takes out the files that a sparse checkout has put on the disk or taken off it. */
export async function withoutSparseCheckout(
  privateGit: PrivateGit,
  changes: SeenChange[],
  from: GitState,
  to: GitState,
): Promise<{ changes: SeenChange[]; description?: string }> {
  if (!(from.sparseStamp || to.sparseStamp) || changes.every(({ before, after }) => before && after))
    return { changes };
  const hasChanged = from.sparseStamp !== to.sparseStamp;
  const index = await readUserIndex(privateGit.tree);
  const committed = await deltaBetween(privateGit, null, hasChanged ? from.head : null);
  const byAgent = changes.flatMap((change) => {
    if (!change.after && index.get(change.path)?.isSparse) return [];
    // The file was in HEAD all along, so its change starts from that version.
    const hidden = change.before ? undefined : committed.get(change.path)?.after;
    return hidden ? startingFrom(change, hidden) : change;
  });
  return { changes: byAgent, description: byAgent.length < changes.length ? 'changed the sparse checkout' : undefined };
}
