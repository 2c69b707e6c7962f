import { type FileVersion, isSameVersion, joinWithNul, type RawPath } from '../file-change.ts';
import { sameContent } from '../lines.ts';
import type { PrivateGit } from '../private-git.ts';
import type { SeenChange } from '../snapshots/snapshot.ts';
import { baselineOf, type GitChangesToFile, versionsIn } from './baseline.ts';
import { convertedPaths, type GitSource } from './deltas.ts';

const FILES_AT_ONCE = 64;

/**
 * Subtracts from each change what git did to the file. Adds to `confirmedSources` the stashes and merges that turn out
 * to have changed a file.
 */
export async function withoutGitChanges(
  privateGit: PrivateGit,
  changes: SeenChange[],
  gitChangesTo: (path: RawPath) => GitChangesToFile,
  confirmedSources: Set<GitSource>,
): Promise<SeenChange[]> {
  const byAgent: SeenChange[] = [];
  const mixed: Array<{ change: SeenChange; gitChanges: GitChangesToFile }> = [];
  for (const change of changes) {
    const gitChanges = gitChangesTo(change.path);
    const { head, agentCommits } = gitChanges;
    const isCheckedOut =
      head &&
      agentCommits.length === 0 &&
      isSameVersion(head.before, change.before) &&
      isSameVersion(head.after, change.after);
    if (!head && gitChanges.stashed.length + gitChanges.merged.length === 0) byAgent.push(change);
    else if (!isCheckedOut) mixed.push({ change, gitChanges });
  }
  if (mixed.length === 0) return byAgent;
  const converted = await convertedPaths(privateGit.tree, joinWithNul(mixed.map(({ change }) => change.path)));
  // Git's version of a converted file cannot be merged with the version on disk.
  const readable = mixed.filter(
    ({ change, gitChanges }) => !converted.has(change.path) || gitChanges.agentCommits.length > 0,
  );
  for (let start = 0; start < readable.length; start += FILES_AT_ONCE) {
    const batch = readable.slice(start, start + FILES_AT_ONCE);
    const load = await privateGit.loadContents(
      batch.flatMap(({ change, gitChanges }) => [change.before, change.after, ...versionsIn(gitChanges)]),
    );
    for (const { change, gitChanges } of batch) {
      const baseline = converted.has(change.path) ? undefined : await baselineOf(privateGit, change, gitChanges, load);
      for (const source of baseline?.sources ?? []) confirmedSources.add(source);
      if (!baseline) byAgent.push(change);
      else
        byAgent.push(
          ...(await startingFromContent(
            privateGit,
            { ...change, uncertain: baseline.uncertain },
            baseline.content,
            gitChanges,
            load,
          )),
        );
    }
  }
  return byAgent;
}

/** The change with `start` as its earlier version, or no change if the file is still at `start`. */
export function startingFrom(change: SeenChange, start: FileVersion): SeenChange[] {
  if (isSameVersion(start, change.before)) return [change];
  if (isSameVersion(start, change.after)) return [];
  // Git writes a file anew, and so gives it its permissions too.
  const permissions = start?.mode === change.after?.mode ? change.after?.permissions : undefined;
  return [{ ...change, before: start && { ...start, permissions } }];
}

async function startingFromContent(
  privateGit: PrivateGit,
  change: SeenChange,
  content: Buffer | null,
  { head, agentCommits, stashed, merged }: GitChangesToFile,
  load: (version: FileVersion) => Buffer | null,
): Promise<SeenChange[]> {
  const { before, after } = change;
  if (content === null) return startingFrom(change, null);
  const hasGitSetMode = head && agentCommits.length === 0 && head.before?.mode !== head.after?.mode;
  const fromSources = [...stashed, ...merged].some((each) => each.change.before?.mode !== each.change.after?.mode);
  const mode =
    (hasGitSetMode ? head.after : fromSources ? after : before)?.mode ??
    (before ?? head?.after ?? after)?.mode ??
    '100644';
  const known = [before, after].find((version) => sameContent(load(version), content));
  return startingFrom(change, { mode, oid: known?.oid ?? (await privateGit.writeBlob(content)) });
}
