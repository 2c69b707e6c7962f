import { linesAdded, sameContent, shareIn } from '../contents.ts';
import type { Change, Version } from '../entries.ts';
import type { Shadow } from '../shadow.ts';
import type { Source } from './deltas.ts';

/** A file's contents, or null where there is none. */
type Content = Buffer | null;

/** All that git may have done to one file. */
export interface GitEffects {
  /** From the earlier HEAD to the later one. */
  head: Pick<Change, 'before' | 'after'> | undefined;
  isHeadInDoubt: boolean;
  /** The agent's commits, newest first. They are in HEAD's change, and are not git's doing. */
  ownCommits: Change[];
  stashed: Array<{ source: Source; change: Change }>;
  merged: Array<{ source: Source; change: Change }>;
}

export interface Baseline {
  /** The file as git alone would have left it. */
  content: Content;
  /** The stashes and merges that the file shows. */
  sources: Source[];
  /** Uncommitted work was in git's way, so the two cannot be told apart. */
  uncertain: boolean;
}

const CONFLICT_MARK = /^<{7} /m;

export function versionsIn({ head, ownCommits, stashed, merged }: GitEffects): Version[] {
  const changes = [head ?? [], ownCommits, [...stashed, ...merged].map(({ change }) => change)].flat();
  return changes.flatMap(({ before, after }) => [before, after]);
}

/** Does to the file's earlier contents what git did. What still differs from its later contents is the agent's work. */
export async function baselineOf(
  shadow: Shadow,
  { before, after }: Change,
  effects: GitEffects,
  load: (version: Version) => Content,
): Promise<Baseline> {
  const [earlier, later] = [load(before), load(after)];
  const fromGit = (version: Version): Content => withLineEndingsOf(later ?? earlier, load(version));
  const hasConflicted = isConflicted(later) && !isConflicted(earlier);
  const baseline: Baseline = { content: earlier, sources: [], uncertain: false };
  let headNow: Content | undefined;
  if (effects.head) {
    headNow = fromGit(effects.head.after);
    for (const commit of effects.ownCommits) {
      const without: Content | undefined = await shadow.merge(headNow, fromGit(commit.after), fromGit(commit.before));
      if (without !== undefined) headNow = without;
    }
    const headThen = withLineEndingsOf(earlier, load(effects.head.before));
    // A checkout can change the line endings of a file too.
    const clean = sameContent(earlier, headThen) ? headNow : await shadow.merge(earlier, headThen, headNow);
    const moved = clean === undefined ? ((await shadow.merge(earlier, headThen, headNow, true)) ?? null) : clean;
    if (!effects.isHeadInDoubt || (await shows(shadow, later, earlier, moved))) {
      Object.assign(baseline, { content: moved, uncertain: clean === undefined });
    }
  }
  for (const { source, change } of effects.stashed) {
    const [base, stash] = [fromGit(change.before), fromGit(change.after)];
    const uncommitted = linesAdded(effects.head ? fromGit(effects.head.before) : base, earlier);
    // A stash that another working tree has made does not hold this one's work.
    if (uncommitted.length > 0 && shareIn(stash, uncommitted) < 1) continue;
    const emptied = headNow === undefined ? base : headNow;
    if (await shows(shadow, later, emptied, baseline.content)) continue;
    // With `--keep-index`, a part of the work stays.
    Object.assign(baseline, {
      content: isPartWay(emptied, later, earlier) ? later : emptied,
      sources: [...baseline.sources, source],
      uncertain: false,
    });
  }
  for (const { source, change } of effects.merged) {
    const merged = await shadow.merge(baseline.content, fromGit(change.before), fromGit(change.after));
    if (merged === undefined) {
      // How a conflict was left, or resolved, belongs to the merge.
      if (source.isCertain || hasConflicted) return { content: later, sources: [source], uncertain: false };
    } else if (source.isCertain || (await shows(shadow, later, baseline.content, merged))) {
      Object.assign(baseline, { content: merged, sources: [...baseline.sources, source] });
    }
  }
  return hasConflicted && effects.stashed.length > 0 ? { ...baseline, content: later } : baseline;
}

/** Whether `content` has the change that leads from `from` to `to`. */
async function shows(shadow: Shadow, content: Content, from: Content, to: Content): Promise<boolean> {
  if (sameContent(from, to)) return false;
  if (sameContent(content, to)) return true;
  const added = linesAdded(from, to);
  if (added.length > 0) return shareIn(content, added) > 0.5;
  const merged = await shadow.merge(content, from, to);
  return merged !== undefined && sameContent(merged, content);
}

/** Whether `content` has some of the lines that lead from `from` to `to`, and no change of its own. */
function isPartWay(from: Content, content: Content, to: Content): boolean {
  const [added, removed] = [linesAdded(from, content), linesAdded(content, from)];
  return added.length > 0 && shareIn(to, added) === 1 && shareIn(to, removed) === 0;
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
