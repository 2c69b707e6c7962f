import type { FileChange, FileVersion } from '../file-change.ts';
import { fractionPresentIn, linesAdded, sameContent } from '../lines.ts';
import type { PrivateGit } from '../private-git.ts';
import type { GitSource } from './deltas.ts';

/** A file's contents, or null where there is none. */
type Content = Buffer | null;

/** All that git may have done to one file. */
export interface GitChangesToFile {
  /** From the earlier HEAD to the later one. */
  head: Pick<FileChange, 'before' | 'after'> | undefined;
  /** A reset may have moved HEAD without changing the file. */
  isHeadUncertain: boolean;
  /** The agent's commits, newest first. They are a part of `head`, but are the agent's work and not git's. */
  agentCommits: FileChange[];
  stashed: Array<{ source: GitSource; change: FileChange }>;
  merged: Array<{ source: GitSource; change: FileChange }>;
}

export interface Baseline {
  /** The file as git alone would have left it. */
  content: Content;
  /** The stashes and merges whose changes the file has. */
  sources: GitSource[];
  /** Git's change conflicts with uncommitted work, so the two cannot be told apart. */
  uncertain: boolean;
}

const CONFLICT_MARK = /^<{7} /m;

export function versionsIn({ head, agentCommits, stashed, merged }: GitChangesToFile): FileVersion[] {
  const changes = [head ?? [], agentCommits, [...stashed, ...merged].map(({ change }) => change)].flat();
  return changes.flatMap(({ before, after }) => [before, after]);
}

/**
 * Applies what git did to the file's earlier contents. Whatever still differs from the later contents is the agent's
 * work.
 */
export async function baselineOf(
  privateGit: PrivateGit,
  { before, after }: FileChange,
  gitChanges: GitChangesToFile,
  load: (version: FileVersion) => Content,
): Promise<Baseline> {
  const [earlier, later] = [load(before), load(after)];
  const fromGit = (version: FileVersion): Content => withLineEndingsOf(later ?? earlier, load(version));
  const hasConflicted = isConflicted(later) && !isConflicted(earlier);
  const baseline: Baseline = { content: earlier, sources: [], uncertain: false };
  let laterHead: Content | undefined;
  if (gitChanges.head) {
    laterHead = fromGit(gitChanges.head.after);
    for (const commit of gitChanges.agentCommits) {
      const withoutCommit: Content | undefined = await privateGit.merge(
        laterHead,
        fromGit(commit.after),
        fromGit(commit.before),
      );
      if (withoutCommit !== undefined) laterHead = withoutCommit;
    }
    const earlierHead = withLineEndingsOf(earlier, load(gitChanges.head.before));
    // A checkout can change the line endings of a file too.
    const clean = sameContent(earlier, earlierHead)
      ? laterHead
      : await privateGit.merge(earlier, earlierHead, laterHead);
    const moved =
      clean === undefined ? ((await privateGit.merge(earlier, earlierHead, laterHead, true)) ?? null) : clean;
    if (!gitChanges.isHeadUncertain || (await containsChange(privateGit, later, earlier, moved))) {
      Object.assign(baseline, { content: moved, uncertain: clean === undefined });
    }
  }
  for (const { source, change } of gitChanges.stashed) {
    const [base, stash] = [fromGit(change.before), fromGit(change.after)];
    const uncommitted = linesAdded(gitChanges.head ? fromGit(gitChanges.head.before) : base, earlier);
    // A stash that was made in another working tree does not hold this tree's work.
    if (uncommitted.length > 0 && fractionPresentIn(stash, uncommitted) < 1) continue;
    const afterStashing = laterHead === undefined ? base : laterHead;
    if (await containsChange(privateGit, later, afterStashing, baseline.content)) continue;
    // With `--keep-index`, a part of the work stays.
    Object.assign(baseline, {
      content: isPartWay(afterStashing, later, earlier) ? later : afterStashing,
      sources: [...baseline.sources, source],
      uncertain: false,
    });
  }
  for (const { source, change } of gitChanges.merged) {
    const merged = await privateGit.merge(baseline.content, fromGit(change.before), fromGit(change.after));
    if (merged === undefined) {
      // A conflict, whether it was left in the file or resolved, counts as the merge's change.
      if (source.isCertain || hasConflicted) return { content: later, sources: [source], uncertain: false };
    } else if (source.isCertain || (await containsChange(privateGit, later, baseline.content, merged))) {
      Object.assign(baseline, { content: merged, sources: [...baseline.sources, source] });
    }
  }
  return hasConflicted && gitChanges.stashed.length > 0 ? { ...baseline, content: later } : baseline;
}

/** Whether `content` has the change that leads from `from` to `to`. */
async function containsChange(privateGit: PrivateGit, content: Content, from: Content, to: Content): Promise<boolean> {
  if (sameContent(from, to)) return false;
  if (sameContent(content, to)) return true;
  const added = linesAdded(from, to);
  if (added.length > 0) return fractionPresentIn(content, added) > 0.5;
  const merged = await privateGit.merge(content, from, to);
  return merged !== undefined && sameContent(merged, content);
}

/** Whether `content` has some of the lines that lead from `from` to `to`, and no change of its own. */
function isPartWay(from: Content, content: Content, to: Content): boolean {
  const [added, removed] = [linesAdded(from, content), linesAdded(content, from)];
  return added.length > 0 && fractionPresentIn(to, added) === 1 && fractionPresentIn(to, removed) === 0;
}

/** Git stores LF where it checks out CRLF. */
function withLineEndingsOf(onDisk: Content, stored: Content): Content {
  if (!stored || !onDisk?.includes('\r\n') || stored.includes('\r') || stored.includes(0)) return stored;
  if (/(?<!\r)\n/.test(onDisk.toString('latin1', 0, onDisk.indexOf('\r\n')))) return stored;
  return Buffer.from(stored.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
}

function isConflicted(content: Content): boolean {
  return content !== null && CONFLICT_MARK.test(content.toString('latin1'));
}
