import { join, relative } from 'node:path';
import pLimit from 'p-limit';
import { isInside } from '../../../lib/system/disk.ts';
import { logFault } from '../../../lib/system/log.ts';
import { type FileChange, oidsOf, parentsOf, rawPath, shortHash, statsOf } from './file-change.ts';
import { statusChangedAt, writtenAt } from './file-times.ts';
import { markOnlyCopies } from './only-copies.ts';
import { authorsOf, type OpenTurn, type RecordedCall } from './open-turn.ts';
import { PrivateGit } from './private-git.ts';
import { isInGeneratedFolder, isSecretOrLocalSettings } from './snapshots/file-kinds.ts';
import type { SeenChange } from './snapshots/snapshot.ts';
import { Snapshots } from './snapshots/snapshots.ts';
import { type AgentWork, agentWorkIn } from './subtract-git/agent-work.ts';
import type { CreditedChange } from './turn-changes.ts';

/**
 * Takes the snapshots of one working tree, and credits its changes to the turns that are open in it. All work on it
 * must go through `queue`.
 */
export class TreeRecorder {
  readonly turns = new Set<OpenTurn>();
  readonly privateGit: PrivateGit;
  readonly snapshots: Snapshots;
  readonly queue = pLimit(1);

  /** The tree's private git directory goes into `snapshotsFolder`. */
  constructor(snapshotsFolder: string, tree: string) {
    this.privateGit = new PrivateGit(tree, join(snapshotsFolder, shortHash(tree)));
    this.snapshots = new Snapshots(this.privateGit);
  }

  /** Opens a turn at the latest snapshot. */
  openTurn(turn: OpenTurn): void {
    turn.changes.beganAt = this.snapshots.last?.at ?? Date.now();
    this.turns.add(turn);
  }

  /** Credits what changed since the last snapshot to the turns that are open. */
  async creditNewChanges(): Promise<void> {
    const turns = [...this.turns];
    await this.snapshots.prune(oidsOf(turns.flatMap((turn) => [...turn.changes.files.values()]))).catch(logFault);
    if (turns.length === 0) return this.snapshots.takeBaseline();
    const work = await this.#advance(turns);
    await Promise.all(turns.map((turn) => turn.refreshJobActivity()));
    for (const [path, change] of work.unkept) {
      const { authors, uncertain } = authorsOf(path, turns);
      for (const turn of authors)
        turn.changes.creditUnkept(path, { ...change, uncertain: uncertain || turn.isRecovered });
    }
    const credited = new Map(turns.map((turn): [OpenTurn, SeenChange[]] => [turn, []]));
    for (const change of work.changes) {
      const { authors, uncertain } = authorsOf(change.path, turns);
      for (const turn of authors)
        credited.get(turn)?.push({ ...change, uncertain: uncertain || change.uncertain || turn.isRecovered });
      // While several calls name the file, any of them may be yet to write.
      if (!uncertain) authors[0]?.noteChangeSeen(change.path);
    }
    for (const [turn, changes] of credited) await turn.changes.credit(this.privateGit, changes);
    for (const { changes } of authorsOf('.git', turns).authors) {
      changes.gitMoves.push(...work.gitMoves);
      changes.commits.push(...work.commits);
      changes.hasGitChangedFiles ||= work.hasGitChangedFiles;
    }
  }

  /** What the turn has changed, as it is to be recorded. */
  async changesOf({ changes }: OpenTurn): Promise<CreditedChange[]> {
    // Dependencies can be installed before their ignore rule is written.
    const isBuildOutput = ({ path, before }: FileChange): boolean =>
      !before &&
      this.snapshots.last?.privatePaths.has(path) === true &&
      isInGeneratedFolder(path) &&
      !isSecretOrLocalSettings(path);
    return markOnlyCopies(
      this.privateGit,
      this.withPrivacy(changes.netChanges.filter((change) => !isBuildOutput(change))),
      changes,
    );
  }

  /** A file may have become private since it was changed. */
  withPrivacy<Each extends FileChange>(changes: Each[]): Each[] {
    const privatePaths = this.snapshots.last?.privatePaths;
    return changes.map((change) => (privatePaths?.has(change.path) ? { ...change, isPrivate: true } : change));
  }

  /** Whether the call needs a snapshot before it, even in a turn that is alone in the tree. */
  async needsSnapshotBefore({ paths }: RecordedCall): Promise<boolean> {
    // If the file or its folder has just been moved here, editing it could erase the dates that show the move.
    const since = this.snapshots.last?.at ?? 0;
    const { tree } = this.privateGit;
    const inTree = paths.filter((path) => isInside(tree, path)).map((path) => rawPath(relative(tree, path)));
    const pathsAndParents = new Set(inTree.flatMap((path) => [path, ...parentsOf(path)]));
    const allStats = await Promise.all([...pathsAndParents].map((path) => statsOf(tree, path)));
    return allStats.some((stats) => stats && writtenAt(stats) < since && statusChangedAt(stats) >= since);
  }

  async #advance(turns: OpenTurn[]): Promise<AgentWork> {
    const { from, to, ...difference } = await this.snapshots.takeAndCompare();
    const hints = turns.flatMap(({ gitHints }) => gitHints);
    if (from.git?.stamp !== to.git?.stamp) for (const turn of turns) turn.gitHints = [];
    return agentWorkIn(this.privateGit, difference, from, to, hints).catch((error) => {
      // A partial clone may lack the objects. All the changes are then kept, and marked as uncertain.
      logFault(error);
      const changes = difference.changes.map((change) => ({ ...change, uncertain: true }));
      return {
        ...difference,
        changes,
        gitMoves: ['what git did could not be read'],
        hasGitChangedFiles: false,
        commits: [],
      };
    });
  }
}
