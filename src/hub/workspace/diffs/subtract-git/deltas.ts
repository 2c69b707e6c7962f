import { listFirstFew } from '../../../../lib/text/phrases.ts';
import {
  displayPath,
  type FileChange,
  type FileVersion,
  isSameVersion,
  type RawPath,
  splitAtNul,
} from '../file-change.ts';
import type { GitState, IncomingCommit } from '../git/state.ts';
import { userGit, userGitLines } from '../git/user-git.ts';
import type { PrivateGit } from '../private-git.ts';
import type { AgentCommit } from './history.ts';

/** What git changed, or would change, by path. Its versions are as the repository holds them. */
export type Delta = Map<RawPath, FileChange>;

/** A stash, or a branch or commit that may have been merged into the files without moving HEAD. */
export interface GitSource {
  delta: Delta;
  /** For the turn's one line about git. */
  description: string;
  /** Git's state shows that this source was applied. Otherwise it counts only if the files have its changes. */
  isCertain: boolean;
}

const stashCache = new WeakMap<PrivateGit, { key: string; sources: GitSource[] }>();

export async function deltaBetween(privateGit: PrivateGit, from: string | null, to: string | null): Promise<Delta> {
  return new Map((await privateGit.compareTrees(from, to)).map((change) => [change.path, change]));
}

/** What a commit changes. For a merge, that is only what differs from the merge that git would make by itself. */
export async function deltaOfCommit(privateGit: PrivateGit, { from, to, merged }: AgentCommit): Promise<Delta> {
  const delta = await deltaBetween(privateGit, from, to);
  const incoming = merged ? await deltaOfIncoming(privateGit, { kind: 'merge', commit: merged }, from) : undefined;
  for (const [path, incomingChange] of incoming ?? []) {
    const change = delta.get(path);
    const automatic =
      change && (await privateGit.mergeVersions(change.before, incomingChange.before, incomingChange.after));
    if (!change || automatic === undefined || isSameVersion(automatic, change.after)) delta.delete(path);
    else delta.set(path, { ...change, before: automatic });
  }
  return delta;
}

/** The stashes that are new in `to`. */
export function stashesMade(privateGit: PrivateGit, from: GitState, to: GitState): Promise<GitSource[]> {
  const known = new Set(from.stashes.map(([commit]) => commit));
  // The list has a limited length, so dropping a stash brings an older one in at its end.
  const firstKnown = to.stashes.findIndex(([commit]) => known.has(commit));
  const made = to.stashes.slice(0, firstKnown < 0 ? undefined : firstKnown);
  return stashSources(
    privateGit,
    made,
    (commit, paths) => `stashed ${listFirstFew(paths.map(displayPath))} as ${commit}`,
  );
}

/** `git stash apply` leaves no trace, so any stash may have been applied. They are read once, not at every turn. */
export async function applicableStashes(privateGit: PrivateGit, { stashes }: GitState): Promise<GitSource[]> {
  const known = stashCache.get(privateGit);
  if (known?.key === stashes.join()) return known.sources;
  const sources = await stashSources(privateGit, stashes, (commit) => `applied the stash ${commit}`);
  stashCache.set(privateGit, { key: stashes.join(), sources });
  return sources;
}

/** The merges and cherry-picks that began and have no commit yet, and those that a command has named. */
export async function mergesBegun(
  privateGit: PrivateGit,
  from: GitState,
  to: GitState,
  named: Array<{ kind: IncomingCommit['kind']; name: string }>,
): Promise<GitSource[]> {
  const sources: GitSource[] = [];
  for (const incoming of unfinishedOnlyIn(to, from)) {
    const description = `began to ${incoming.kind} ${incoming.commit.slice(0, 7)}`;
    sources.push({ delta: await deltaOfIncoming(privateGit, incoming, to.head), description, isCertain: true });
  }
  for (const { kind, name } of named) {
    const [commit] = await userGitLines(privateGit.tree, [
      'rev-parse',
      '--quiet',
      '--verify',
      '--end-of-options',
      `${name}^{commit}`,
    ]);
    if (!commit || to.unfinished.some((incoming) => incoming.commit === commit)) continue;
    const delta = await deltaOfIncoming(privateGit, { kind, commit }, from.head);
    sources.push({ delta, description: `${kind === 'merge' ? 'squashed' : 'picked'} ${name}`, isCertain: false });
  }
  return sources;
}

/** Merges and picks that ended with no commit. */
export async function mergesAborted(privateGit: PrivateGit, from: GitState, to: GitState): Promise<GitSource[]> {
  const sources: GitSource[] = [];
  for (const incoming of unfinishedOnlyIn(from, to)) {
    const delta = await deltaOfIncoming(privateGit, incoming, from.head);
    sources.push({
      delta,
      description: `gave up the ${incoming.kind} of ${incoming.commit.slice(0, 7)}`,
      isCertain: true,
    });
  }
  return sources;
}

/** The user's index: each file's version, and whether a sparse checkout leaves it off the disk. */
export async function readUserIndex(tree: string): Promise<Map<RawPath, { version: FileVersion; isSparse: boolean }>> {
  const listing = splitAtNul(await userGit(tree, ['ls-files', '-z', '-t', '--stage']));
  return new Map(
    listing.map((line) => {
      const [tag, mode = '', oid = ''] = line.split(' ', 3);
      return [line.slice(line.indexOf('\t') + 1), { version: { mode, oid }, isSparse: tag === 'S' }];
    }),
  );
}

/** The paths that git writes through a filter or in another encoding, so that its versions are not the disk's. */
export async function convertedPaths(tree: string, input: Buffer): Promise<Set<RawPath>> {
  const attributes = ['filter', 'ident', 'working-tree-encoding'];
  const output = userGit(tree, ['check-attr', '-z', '--stdin', ...attributes], { input });
  const fields = await output.then(splitAtNul, () => []);
  return new Set(
    fields.filter((_, index) => index % 3 === 0 && !/^(unspecified|unset)$/.test(fields[index + 2] ?? '')),
  );
}

async function deltaOfIncoming(
  privateGit: PrivateGit,
  { kind, commit }: IncomingCommit,
  head: string | null,
): Promise<Delta> {
  const args =
    kind === 'pick' ? ['rev-parse', '--quiet', '--verify', `${commit}^`] : ['merge-base', commit, head ?? commit];
  const [base = null] = await userGitLines(privateGit.tree, args);
  return deltaBetween(privateGit, base, commit);
}

async function stashSources(
  privateGit: PrivateGit,
  stashes: string[][],
  describe: (commit: string, paths: RawPath[]) => string,
): Promise<GitSource[]> {
  const sources: GitSource[] = [];
  for (const [commit = '', base = null, , untracked] of stashes) {
    const delta = await deltaBetween(privateGit, base, commit);
    for (const [path, change] of untracked ? await deltaBetween(privateGit, null, untracked) : [])
      delta.set(path, change);
    sources.push({ delta, description: describe(commit.slice(0, 7), [...delta.keys()]), isCertain: false });
  }
  return sources;
}

function unfinishedOnlyIn(one: GitState, other: GitState): IncomingCommit[] {
  return one.unfinished.filter(({ commit }) => !other.unfinished.some((incoming) => incoming.commit === commit));
}
