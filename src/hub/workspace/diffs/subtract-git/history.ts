import { pluralize } from '../../../../lib/text/phrases.ts';
import { type GitState, type ReflogEntry, reflogBetween } from '../git/state.ts';
import { userGitLines } from '../git/user-git.ts';

/** A commit that was written in this working tree. */
export interface AgentCommit {
  /** The commit that this one was written on top of, or in place of. */
  from: string | null;
  to: string;
  /** The second parent, if the commit is a merge. Not all that differs from both parents is the author's work. */
  merged?: string;
  /** A checkout has since left the commit's branch, and no merge has brought the commit back. */
  isOnAbandonedBranch: boolean;
}

/** How HEAD moved between two states of the repository. */
export interface HeadHistory {
  agentCommits: AgentCommit[];
  /** The moves of HEAD that were not the agent's commits. */
  moves: ReflogEntry[];
  /** A reset may or may not have changed the files. */
  hasReset: boolean;
  /** Every reset led to a commit that HEAD did not contain. */
  hasResetForward: boolean;
  /** HEAD was reset to itself, as it is by a stash in this working tree. */
  hasResetInPlace: boolean;
}

const AGENT_COMMIT = /^(commit(?! \(cherry-pick\))|revert)\b/;
export const MERGE_COMMIT = 'commit (merge)';
const REBASED = /^(?:rebase|pull)[^(]*\((?:pick|continue)\): (.*)/;
const REBASE_START = /^(rebase|pull)[^(]*\(start\):/;
const CAUSES = /^(?:initial )?(pull|merge|rebase|reset|cherry-pick|am)\b/;

export async function historyBetween(tree: string, from: GitState, to: GitState, since: number): Promise<HeadHistory> {
  const entries = (await reflogBetween(tree, from, to)) ?? (await guessEntries(tree, from, to, since));
  const agentCommits: AgentCommit[] = [];
  const moves: ReflogEntry[] = [];
  const commitsBySubject = new Map<string, AgentCommit>();
  for (const entry of (await withRewritesAsCommits(tree, entries)).filter((each) => each.from !== each.to)) {
    // A rebased commit stands for the original, since its files may have been renamed on the way.
    const original = commitsBySubject.get(REBASED.exec(entry.action)?.[1] ?? '');
    if (original) Object.assign(original, { from: entry.from, to: entry.to });
    const isMerge = entry.action.startsWith(MERGE_COMMIT);
    const [merged] = isMerge ? await userGitLines(tree, ['rev-parse', '--quiet', '--verify', `${entry.to}^2`]) : [];
    if (AGENT_COMMIT.test(entry.action))
      agentCommits.push({ from: entry.from, to: entry.to, merged, isOnAbandonedBranch: false });
    const latest = agentCommits.at(-1);
    if (entry.action.startsWith('commit (amend)')) commitsBySubject.clear();
    if (entry.action.startsWith('commit: ') && latest)
      commitsBySubject.set(entry.action.slice('commit: '.length), latest);
    if (isMerge || !AGENT_COMMIT.test(entry.action)) moves.push(entry);
    if (entry.action.startsWith('checkout')) for (const commit of agentCommits) commit.isOnAbandonedBranch = true;
  }
  const leftBehind = agentCommits.filter(({ isOnAbandonedBranch }) => isOnAbandonedBranch);
  if (leftBehind.length > 0 && to.head) {
    const elsewhere = await userGitLines(tree, [
      'rev-list',
      ...leftBehind.map((commit) => commit.to),
      `^${to.head}`,
      '--',
    ]);
    for (const commit of leftBehind) commit.isOnAbandonedBranch = elsewhere.includes(commit.to);
  }
  // Without a reflog, any move may have been a reset.
  const resets = moves.filter(({ action }) => /^(reset|$)/.test(action));
  const toAncestor = await Promise.all(resets.map((reset) => movesToAncestor(tree, reset)));
  const hasResetInPlace = entries.some((entry) => entry.action === 'reset: moving to HEAD');
  return {
    agentCommits,
    moves,
    hasReset: resets.length > 0,
    hasResetForward: !toAncestor.includes(true),
    hasResetInPlace,
  };
}

/** Gives a line such as "HEAD moved to main, 12 commits (pull)". Undefined if only the agent's commits moved HEAD. */
export async function describeHistory(
  tree: string,
  { moves, agentCommits }: HeadHistory,
  from: GitState,
  to: GitState,
): Promise<string | undefined> {
  const destination = to.branch ?? to.head?.slice(0, 7);
  const [first, last] = [moves[0], moves.at(-1)];
  if (!first || !last) return from.branch === to.branch || !destination ? undefined : `HEAD moved to ${destination}`;
  const causes = new Set(moves.flatMap(({ action }) => CAUSES.exec(action.replace(MERGE_COMMIT, 'merge'))?.[1] ?? []));
  // A rebase makes copies of the commits that were here already.
  const copies = moves.some(({ action }) => action.includes('(pick)')) ? ['--cherry-pick'] : [];
  const range = first.from ? `${first.from}...${last.to}` : last.to;
  const byAgent = new Set(agentCommits.map((commit) => commit.to));
  const commits = (await userGitLines(tree, ['rev-list', '--left-right', ...copies, range, '--'])).filter(
    (line) => !byAgent.has(line.slice(1)),
  );
  const ahead = commits.filter((line) => line.startsWith('>')).length;
  const distance =
    ahead > 0
      ? pluralize(ahead, 'commit')
      : from.branch === to.branch && commits.length > 0 && `${pluralize(commits.length, 'commit')} back`;
  const moved = [`HEAD moved to ${destination}`, distance].filter(Boolean).join(', ');
  return causes.size > 0 ? `${moved} (${[...causes].join(', ')})` : moved;
}

/** A rebase onto a commit that HEAD already has brings nothing in, so all that it changes is the agent's doing. */
async function withRewritesAsCommits(tree: string, entries: ReflogEntry[]): Promise<ReflogEntry[]> {
  const start = entries.findIndex(({ action }) => REBASE_START.test(action));
  const end = entries.findIndex(({ action }, index) => index > start && /\((finish|abort)\):/.test(action));
  const [first, last] = [entries[start], entries[end]];
  if (!first || !last) return entries;
  const rewrite = { from: first.from, to: last.to, action: 'commit (amend)' };
  const rebase = (await movesToAncestor(tree, first)) ? [rewrite] : entries.slice(start, end + 1);
  return [...entries.slice(0, start), ...rebase, ...(await withRewritesAsCommits(tree, entries.slice(end + 1)))];
}

async function movesToAncestor(tree: string, { from, to }: ReflogEntry): Promise<boolean> {
  return from !== null && (await userGitLines(tree, ['rev-list', '-1', to, `^${from}`, '--'])).length === 0;
}

/** Without a reflog, a commit is taken for the agent's if it was written after `since` and is on no remote. */
async function guessEntries(tree: string, from: GitState, to: GitState, since: number): Promise<ReflogEntry[]> {
  if (!to.head) return [];
  const listing = ['rev-list', '--reverse', '--no-merges', '--parents', '--timestamp', to.head, '--not', '--remotes'];
  const commits = (await userGitLines(tree, [...listing, ...(from.head ? [from.head] : []), '--'])).map((line) =>
    line.split(' '),
  );
  const byAgent = commits.flatMap(([seconds, commit = '', parent = null]) =>
    Number(seconds) >= Math.floor(since / 1000) ? { from: parent, to: commit, action: 'commit' } : [],
  );
  const isExplained =
    byAgent.every((entry, index) => entry.from === (byAgent[index - 1]?.to ?? from.head)) &&
    byAgent.at(-1)?.to === to.head;
  return isExplained ? byAgent : [...byAgent, { from: from.head, to: to.head, action: '' }];
}
