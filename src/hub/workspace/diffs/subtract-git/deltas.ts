import { someOf } from '../../../../lib/text/phrases.ts';
import { type Change, type RawPath, same, shownPath, splitFields, type Version } from '../entries.ts';
import type { GitState, Incoming } from '../git/state.ts';
import { linesFrom, userGit } from '../git/user-git.ts';
import type { Shadow } from '../shadow.ts';
import type { OwnCommit } from './history.ts';

/** What git changed, or would change, by path. Its versions are as the repository holds them. */
export type Delta = Map<RawPath, Change>;

/** A stash, or a branch or commit that may have been merged into the files without moving HEAD. */
export interface Source {
  delta: Delta;
  /** For the turn's one line about git. */
  description: string;
  /** Git says that it happened. Otherwise the files must show it. */
  isCertain: boolean;
}

const stashesRead = new WeakMap<Shadow, { key: string; sources: Source[] }>();

export async function deltaBetween(shadow: Shadow, from: string | null, to: string | null): Promise<Delta> {
  return new Map((await shadow.compare(from, to)).map((change) => [change.path, change]));
}

/** Of a merge, only what it adds to the merge that git makes by itself. */
export async function deltaOfCommit(shadow: Shadow, { from, to, merged }: OwnCommit): Promise<Delta> {
  const delta = await deltaBetween(shadow, from, to);
  const incoming = merged ? await deltaOfIncoming(shadow, { kind: 'merge', commit: merged }, from) : undefined;
  for (const [path, theirs] of incoming ?? []) {
    const change = delta.get(path);
    const automatic = change && (await shadow.replay(change.before, theirs.before, theirs.after));
    if (!change || automatic === undefined || same(automatic, change.after)) delta.delete(path);
    else delta.set(path, { ...change, before: automatic });
  }
  return delta;
}

/** The stashes that are new in `to`. */
export function stashesMade(shadow: Shadow, from: GitState, to: GitState): Promise<Source[]> {
  const known = new Set(from.stashes.map(([commit]) => commit));
  // Dropping one brings an older one into the list, at its end.
  const firstKnown = to.stashes.findIndex(([commit]) => known.has(commit));
  const made = to.stashes.slice(0, firstKnown < 0 ? undefined : firstKnown);
  return stashSources(shadow, made, (commit, paths) => `stashed ${someOf(paths.map(shownPath))} as ${commit}`);
}

/** `git stash apply` leaves no trace, so any stash may have been applied. They are read once, not at every turn. */
export async function stashesAtHand(shadow: Shadow, { stashes }: GitState): Promise<Source[]> {
  const known = stashesRead.get(shadow);
  if (known?.key === stashes.join()) return known.sources;
  const sources = await stashSources(shadow, stashes, (commit) => `applied the stash ${commit}`);
  stashesRead.set(shadow, { key: stashes.join(), sources });
  return sources;
}

/** Merges and picks that stopped short of a commit, and those that a command has named. */
export async function mergesBegun(
  shadow: Shadow,
  from: GitState,
  to: GitState,
  named: Array<{ kind: Incoming['kind']; name: string }>,
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const incoming of onlyIn(to, from)) {
    const description = `began to ${incoming.kind} ${incoming.commit.slice(0, 7)}`;
    sources.push({ delta: await deltaOfIncoming(shadow, incoming, to.head), description, isCertain: true });
  }
  for (const { kind, name } of named) {
    const [commit] = await linesFrom(shadow.tree, [
      'rev-parse',
      '--quiet',
      '--verify',
      '--end-of-options',
      `${name}^{commit}`,
    ]);
    if (!commit || to.unfinished.some((incoming) => incoming.commit === commit)) continue;
    const delta = await deltaOfIncoming(shadow, { kind, commit }, from.head);
    sources.push({ delta, description: `${kind === 'merge' ? 'squashed' : 'picked'} ${name}`, isCertain: false });
  }
  return sources;
}

/** Merges and picks that ended with no commit. */
export async function mergesAborted(shadow: Shadow, from: GitState, to: GitState): Promise<Source[]> {
  const sources: Source[] = [];
  for (const incoming of onlyIn(from, to)) {
    const delta = await deltaOfIncoming(shadow, incoming, from.head);
    sources.push({
      delta,
      description: `gave up the ${incoming.kind} of ${incoming.commit.slice(0, 7)}`,
      isCertain: true,
    });
  }
  return sources;
}

/** The user's index: each file's version, and whether a sparse checkout leaves it off the disk. */
export async function readUserIndex(tree: string): Promise<Map<RawPath, { version: Version; isSparse: boolean }>> {
  const listing = splitFields(await userGit(tree, ['ls-files', '-z', '-t', '--stage']));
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
  const fields = await output.then(splitFields, () => []);
  return new Set(
    fields.filter((_, index) => index % 3 === 0 && !/^(unspecified|unset)$/.test(fields[index + 2] ?? '')),
  );
}

async function deltaOfIncoming(shadow: Shadow, { kind, commit }: Incoming, head: string | null): Promise<Delta> {
  const question =
    kind === 'pick' ? ['rev-parse', '--quiet', '--verify', `${commit}^`] : ['merge-base', commit, head ?? commit];
  const [base = null] = await linesFrom(shadow.tree, question);
  return deltaBetween(shadow, base, commit);
}

async function stashSources(
  shadow: Shadow,
  stashes: string[][],
  describe: (commit: string, paths: RawPath[]) => string,
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const [commit = '', base = null, , untracked] of stashes) {
    const delta = await deltaBetween(shadow, base, commit);
    for (const [path, change] of untracked ? await deltaBetween(shadow, null, untracked) : []) delta.set(path, change);
    sources.push({ delta, description: describe(commit.slice(0, 7), [...delta.keys()]), isCertain: false });
  }
  return sources;
}

function onlyIn(one: GitState, other: GitState): Incoming[] {
  return one.unfinished.filter(({ commit }) => !other.unfinished.some((incoming) => incoming.commit === commit));
}
