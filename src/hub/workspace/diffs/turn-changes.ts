import { type FileChange, isChanged, type RawPath, UNCOVERED_SOURCE, type UnkeptChange } from './file-change.ts';
import type { PrivateGit } from './private-git.ts';
import type { SeenChange } from './snapshots/snapshot.ts';

/** A change that is credited to a turn. It is `uncertain` if someone else may have made it. */
export interface CreditedChange extends FileChange {
  uncertain: boolean;
}

export class TurnChanges {
  readonly files = new Map<RawPath, CreditedChange>();
  readonly unkept = new Map<RawPath, UnkeptChange>();
  /** By destination: the source of each file or folder that a command brought in from outside the snapshots. */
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

  /** Takes all the changes between two snapshots at once, since one file may have been moved from another's path. */
  async credit(privateGit: PrivateGit, changes: SeenChange[]): Promise<void> {
    const sources = changes.map((change) => this.#sourceOf(change));
    for (const [index, { existedAt: _, uncertain, ...change }] of changes.entries()) {
      const earlier = this.files.get(change.path);
      // If someone else wrote in between, the new starting point is the file without this turn's earlier hunks.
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
