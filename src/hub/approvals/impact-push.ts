import { queryGit } from '../../policy/git/query.ts';
import type { SimpleCommand } from '../../policy/shell/model.ts';
import { folderAfterOptions, hasOption } from '../../policy/shell/options.ts';
import { argumentsOf } from '../../policy/shell/program-syntax.ts';
import { displayText } from '../../policy/shell/word.ts';

type QueryGit = (...args: string[]) => Promise<string | undefined>;

const MAX_COMMITS = 10;
const MAX_REFS = 4;

/** Says where a push goes, which commits it sends, and which it would overwrite. */
export async function pushImpact({ argv, cwd }: SimpleCommand, signal: AbortSignal): Promise<string[]> {
  const args = argumentsOf('git', argv.slice(1));
  const folder = folderAfterOptions(args, '-C', cwd);
  const git: QueryGit = (...words) => queryGit(folder, words, signal);
  const [, namedRemote, ...refspecs] = args.operands.map(({ text }) => text);
  const branch = (await git('symbolic-ref', '--short', '-q', 'HEAD')) ?? 'HEAD';
  const remote =
    namedRemote ??
    (await git('config', `branch.${branch}.pushRemote`)) ??
    (await git('config', 'remote.pushDefault')) ??
    (await git('config', `branch.${branch}.remote`)) ??
    'origin';
  const url = await git('remote', 'get-url', '--push', '--', remote);
  const forced =
    args.options.some(({ name }) => /^(-f|--force(-w.*)?|--mirror)$/.test(name)) ||
    refspecs.some((refspec) => refspec.startsWith('+'));
  const destination = displayText(url ? `${remote} (${url})` : remote).replace(/\/\/[^/@]*@/, '//');
  const lines = [`${forced ? 'Forced push' : 'Push'} to ${destination}${forced ? '' : ', not forced'}.`];
  if (hasOption(args, '--tags --follow-tags --mirror')) lines.push('It sends tags.');
  if (hasOption(args, '--all --branches --mirror'))
    return [
      ...lines,
      ...(await describeCommits(git, 'All branches', 'new', ['--branches', '--not', `--remotes=${remote}`])),
    ];
  for (const refspec of (refspecs.length > 0 || hasOption(args, '--tags') ? refspecs : [branch]).slice(0, MAX_REFS)) {
    const [source = '', target = source === 'HEAD' ? branch : source] = refspec.replace(/^\+/, '').split(':');
    if (source === '' || hasOption(args, '-d --delete')) lines.push(`It deletes ${displayText(target)} there.`);
    else lines.push(...(await refImpact(git, remote, source, target.replace('refs/heads/', ''), forced)));
  }
  return refspecs.length > MAX_REFS ? [...lines, `Refs not shown: ${refspecs.length - MAX_REFS}.`] : lines;
}

async function refImpact(
  git: QueryGit,
  remote: string,
  source: string,
  target: string,
  forced: boolean,
): Promise<string[]> {
  const commitOf = (name: string): Promise<string | undefined> =>
    git('rev-parse', '-q', '--verify', '--end-of-options', `${name}^{commit}`);
  const [localCommit, remoteCommit] = await Promise.all([
    commitOf(source),
    commitOf(`refs/remotes/${remote}/${target}`),
  ]);
  if (!localCommit) return [`${displayText(target)}: its commits are not known yet.`];
  const sent = await describeCommits(git, target, 'new', [localCommit, '--not', remoteCommit ?? `--remotes=${remote}`]);
  const overwritten =
    forced && remoteCommit
      ? await describeCommits(git, `${remote}/${target}`, 'overwritten', [remoteCommit, '--not', localCommit])
      : [];
  return overwritten.length > 1 ? [...sent, ...overwritten] : sent;
}

async function describeCommits(git: QueryGit, name: string, kind: string, range: string[]): Promise<string[]> {
  const [count, log] = await Promise.all([
    git('rev-list', '--count', ...range, '--'),
    git('log', '--no-color', '--format=  %h %s', `-${MAX_COMMITS}`, ...range, '--'),
  ]);
  if (count === undefined) return [];
  const more = Number(count) - MAX_COMMITS;
  return [
    `${name}: ${count} ${kind} commit${count === '1' ? '' : 's'}, as of the last fetch.`,
    ...(log ? log.split('\n') : []),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}
