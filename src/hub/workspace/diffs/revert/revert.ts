import { HUMAN } from '../../../../api/records/mail.ts';
import type { Diff, Revert, RevertRemainder } from '../../../../api/records/workspace.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { logFault } from '../../../../lib/system/log.ts';
import { excerpt, someOf } from '../../../../lib/text/phrases.ts';
import { type Change, shownPath } from '../entries.ts';
import { patchOf } from '../patch.ts';
import type { Records } from '../records.ts';
import type { Workplace } from '../workplace.ts';
import { planRevert } from './plan.ts';
import { writeChanges } from './write.ts';

/** Undoes a diff, and records that as a diff of the human's. Call it in the workplace's queue. */
export async function revert(records: Records, place: Workplace, id: string, partial: boolean): Promise<Revert> {
  const diff = records.find(id);
  const alreadyReverted = new ColabError(`Diff ${id} was already reverted.`);
  // A revert finds nothing to do while the change is stashed, or on another branch.
  if (diff.revertedAt && records.wasUndone(id)) throw alreadyReverted;
  const { edits, leftOut, beganAt } = records.contents(id);
  const refusal = (why: string): ColabError =>
    new ColabError(`Nothing was reverted: ${why}. To undo the rest: colab revert --partial ${id}`);
  if (leftOut.length > 0 && edits.length > 0 && !partial) throw refusal(`the patch leaves out ${someOf(leftOut)}`);
  await place.catchUp();
  await records.restoreBlobs(edits, place.shadow);
  const plan = await planRevert(place.shadow, edits);
  if (diff.revertedAt && plan.changes.length === 0) throw alreadyReverted;
  if (plan.conflicts.length > 0 && !partial) {
    const why = `later changes conflict in ${someOf(plan.conflicts.map(shownPath))}`;
    throw plan.changes.length > 0 ? refusal(why) : new ColabError(`Nothing was reverted: ${why}.`);
  }
  const remaining = [...plan.remaining, ...neverUndone(diff, leftOut)];
  if (plan.changes.length === 0 && remaining.length > 0) {
    throw new ColabError(
      `Nothing was reverted: ${someOf(
        remaining.map(({ what, why }) => `${what} (${why})`),
        '; ',
      )}.`,
    );
  }
  const startedAt = place.snapshots.last?.at ?? 0;
  const { made, failed } = await writeChanges(place.shadow, plan.changes, beganAt);
  const changes = place.withPrivacy(made);
  // The revert is the human's doing, so no open turn is credited with it.
  if (place.turns.size > 0) await place.snapshots.advance().catch(logFault);
  const undoneBy = made.length > 0 ? await recordRevert(records, place, diff, changes, startedAt) : null;
  return { ...records.markReverted(diff, [...failed, ...remaining]), undoneBy };
}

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
  records: Records,
  { shadow }: Workplace,
  diff: Diff,
  made: Change[],
  beganAt: number,
): Promise<Diff> {
  const changes = made.map(({ movedFrom: _, ...change }) => ({ ...change, uncertain: false }));
  const patch = await patchOf(shadow, { changes, unkept: new Map(), gitMove: null, keepsAll: true });
  const prompt = diff.reverts
    ? `Undid the revert ${diff.id}`
    : `Reverted ${diff.agent}'s turn ${diff.id}: ${excerpt(diff.prompt)}`;
  return records.add(
    { agent: HUMAN, tree: diff.tree, prompt, gitMove: null, commits: [], reverts: diff.id, beganAt },
    patch,
    shadow,
  );
}
