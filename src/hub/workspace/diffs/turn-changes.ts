import { type FileChange, isChanged, type RawPath, UNCOVERED_SOURCE, type UnkeptChange } from './file-change.ts';
import type { PrivateGit } from './private-git.ts';
import type { SeenChange } from './snapshots/snapshot.ts';

export interface CreditedChange extends FileChange {
  uncertain: boolean;
}

/** What has been credited to an open turn so far. */
export class TurnChanges {
  readonly files = new Map<RawPath, CreditedChange>();
  readonly unkept = new Map<RawPath, UnkeptChange>();
  /** Where a command took a file or folder from, if snapshots do not cover that place. */
  readonly arrivals = new Map<RawPath, string>();
  /** What git did, each in a few words. */
  readonly gitMoves: string[] = [];
  readonly commits: string[] = [];
  hasGitChangedFiles = false;
  /** When the turn's first snapshot was taken. */
  beganAt = Date.now();

  /** The changes that are left once those that cancel out are dropped. */
  get netChanges(): CreditedChange[] {
    return [...this.files.values()].filter((change) => isChanged(change) && !this.unkept.has(change.path));
  }

  /** Call with all of one step's changes at once, since one may be moved from another. */
  async credit(privateGit: PrivateGit, changes: SeenChange[]): Promise<void> {
    const sources = changes.map((change) => this.#sourceOf(change));
    for (const [index, { existedAt: _, uncertain, ...change }] of changes.entries()) {
      const earlier = this.files.get(change.path);
      // If another wrote in between, the file without this turn's earlier hunks is the new starting point.
      const before = earlier
        ? await privateGit.mergeVersions(change.before, earlier.after, earlier.before)
        : change.before;
      this.files.set(change.path, {
        ...change,
        before: before === undefined ? (earlier?.before ?? null) : before,
        movedFrom: sources[index],
        isPrivate:
          change.isPrivate || earlier?.isPrivate || this.files.get(change.movedFrom ?? UNCOVERED_SOURCE)?.isPrivate,
        folderPermissions: earlier?.folderPermissions ?? change.folderPermissions,
        uncertain: uncertain === true || before === undefined || earlier?.uncertain === true,
      });
    }
  }

  creditUnkept(path: RawPath, change: UnkeptChange): void {
    const earlier = this.unkept.get(path);
    const isNew = earlier ? earlier.status === 'added' : this.files.get(path)?.before === null;
    if (isNew && change.status === 'deleted') for (const changes of [this.unkept, this.files]) changes.delete(path);
    else this.unkept.set(path, isNew ? { ...change, status: 'added' } : change);
  }

  /** Where the file now at this path was when the turn began, if that was somewhere else. */
  #sourceOf({ path, after, movedFrom, existedAt = 0 }: SeenChange): RawPath | undefined {
    if (!after) return undefined;
    if (movedFrom === undefined) return this.files.get(path)?.movedFrom;
    const earlier = this.files.get(movedFrom);
    if (earlier?.movedFrom !== undefined) return earlier.movedFrom === path ? undefined : earlier.movedFrom;
    return existedAt >= this.beganAt || earlier?.before === null ? undefined : movedFrom;
  }
}
