import { HUMAN } from '../../../../api/records/mail.ts';
import type { Diff, Revert, RevertRemainder } from '../../../../api/records/workspace.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { logFault } from '../../../../lib/system/log.ts';
import { excerpt, listFirstFew } from '../../../../lib/text/phrases.ts';
import { displayPath, type FileChange } from '../file-change.ts';
import { patchOf } from '../patch.ts';
import type { DiffTable } from '../table.ts';
import type { TreeRecorder } from '../tree-recorder.ts';
import { planRevert } from './plan.ts';
import { writeChanges } from './write.ts';

/** Undoes a diff, and records that as a diff by the human. Call it inside the recorder's queue. */
export async function revert(table: DiffTable, recorder: TreeRecorder, id: string, partial: boolean): Promise<Revert> {
  const diff = table.find(id);
  const alreadyReverted = new ColabError(`Diff ${id} was already reverted.`);
  // An earlier revert that changed no file can be repeated: the change may have been stashed, or on another branch.
  if (diff.revertedAt && table.wasUndone(id)) throw alreadyReverted;
  const { edits, leftOut, beganAt } = table.contents(id);
  const refusal = (why: string): ColabError =>
    new ColabError(`Nothing was reverted: ${why}. To undo the rest: colab revert --partial ${id}`);
  if (leftOut.length > 0 && edits.length > 0 && !partial)
    throw refusal(`the patch leaves out ${listFirstFew(leftOut)}`);
  await recorder.creditNewChanges();
  await table.restoreBlobs(edits, recorder.privateGit);
  const plan = await planRevert(recorder.privateGit, edits);
  if (diff.revertedAt && plan.changes.length === 0) throw alreadyReverted;
  if (plan.conflicts.length > 0 && !partial) {
    const why = `later changes conflict in ${listFirstFew(plan.conflicts.map(displayPath))}`;
    throw plan.changes.length > 0 ? refusal(why) : new ColabError(`Nothing was reverted: ${why}.`);
  }
  const remaining = [...plan.remaining, ...neverUndone(diff, leftOut)];
  if (plan.changes.length === 0 && remaining.length > 0) {
    throw new ColabError(
      `Nothing was reverted: ${listFirstFew(
        remaining.map(({ what, why }) => `${what} (${why})`),
        '; ',
      )}.`,
    );
  }
  const startedAt = recorder.snapshots.last?.at ?? 0;
  const { made, failed } = await writeChanges(recorder.privateGit, plan.changes, beganAt);
  const changes = recorder.withPrivacy(made);
  // The revert is the human's doing, so no open turn is credited with it.
  if (recorder.turns.size > 0) await recorder.snapshots.takeAndCompare().catch(logFault);
  const undoneBy = made.length > 0 ? await recordRevert(table, recorder, diff, changes, startedAt) : null;
  return { ...table.markReverted(diff, [...failed, ...remaining]), undoneBy };
}

/** The parts of a diff that no revert can undo: files whose contents were not kept, commits, and what git did. */
function neverUndone({ otherFiles, commits, gitMove }: Diff, leftOut: string[]): RevertRemainder[] {
  // A diff of store format 1 names what it left out only as "path (reason)".
  const files =
    otherFiles.length > 0
      ? otherFiles.flatMap(({ path, reason, revertible }) => (revertible ? [] : { what: path, why: reason }))
      : leftOut.map((text) => ({
          what: text.slice(0, text.lastIndexOf(' (')),
          why: text.slice(text.lastIndexOf(' (') + 2, -1),
        }));
  return [
    ...files,
    ...commits.map((commit) => ({
      what: `commit ${commit.slice(0, 7)}`,
      why: 'a revert changes files, not history',
      isHistory: true,
    })),
    ...(gitMove ? [{ what: gitMove, why: "git's doing, not the agent's", isHistory: true }] : []),
  ];
}

async function recordRevert(
  table: DiffTable,
  { privateGit }: TreeRecorder,
  diff: Diff,
  made: FileChange[],
  beganAt: number,
): Promise<Diff> {
  const changes = made.map(({ movedFrom: _, ...change }) => ({ ...change, uncertain: false }));
  const patch = await patchOf(privateGit, { changes, unkept: new Map(), gitMove: null, keepsOversized: true });
  const prompt = diff.reverts
    ? `Undid the revert ${diff.id}`
    : `Reverted ${diff.agent}'s turn ${diff.id}: ${excerpt(diff.prompt)}`;
  return table.add(
    { agent: HUMAN, tree: diff.tree, prompt, gitMove: null, commits: [], reverts: diff.id, beganAt },
    patch,
    privateGit,
  );
}
