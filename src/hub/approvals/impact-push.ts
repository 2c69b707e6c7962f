import { shown } from '../../policy/follow/follow.ts';
import { askGit } from '../../policy/git-query.ts';
import type { SimpleCommand } from '../../policy/shell/model.ts';
import { folderFrom, hasOption } from '../../policy/shell/options.ts';
import { argumentsOf } from '../../policy/shell/program-syntax.ts';

type Git = (...args: string[]) => Promise<string | undefined>;

const MAX_COMMITS = 10;
const MAX_REFS = 4;

export async function pushImpact({ argv, cwd }: SimpleCommand, signal: AbortSignal): Promise<string[]> {
  const args = argumentsOf('git', argv.slice(1));
  const folder = folderFrom(args, '-C', cwd);
  const git: Git = (...words) => askGit(folder, words, signal);
  const [, named, ...specs] = args.operands.map(({ text }) => text);
  const branch = (await git('symbolic-ref', '--short', '-q', 'HEAD')) ?? 'HEAD';
  const remote =
    named ??
    (await git('config', `branch.${branch}.pushRemote`)) ??
    (await git('config', 'remote.pushDefault')) ??
    (await git('config', `branch.${branch}.remote`)) ??
    'origin';
  const url = await git('remote', 'get-url', '--push', '--', remote);
  const forced =
    args.options.some(({ name }) => /^(-f|--force(-w.*)?|--mirror)$/.test(name)) ||
    specs.some((spec) => spec.startsWith('+'));
  const place = shown(url ? `${remote} (${url})` : remote).replace(/\/\/[^/@]*@/, '//');
  const lines = [`${forced ? 'Forced push' : 'Push'} to ${place}${forced ? '' : ', not forced'}.`];
  if (hasOption(args, '--tags --follow-tags --mirror')) lines.push('It sends tags.');
  if (hasOption(args, '--all --branches --mirror'))
    return [...lines, ...(await commits(git, 'All branches', 'new', ['--branches', '--not', `--remotes=${remote}`]))];
  for (const spec of (specs.length > 0 || hasOption(args, '--tags') ? specs : [branch]).slice(0, MAX_REFS)) {
    const [source = '', target = source === 'HEAD' ? branch : source] = spec.replace(/^\+/, '').split(':');
    if (source === '' || hasOption(args, '-d --delete')) lines.push(`It deletes ${shown(target)} there.`);
    else lines.push(...(await refImpact(git, remote, source, target.replace('refs/heads/', ''), forced)));
  }
  return specs.length > MAX_REFS ? [...lines, `Refs not shown: ${specs.length - MAX_REFS}.`] : lines;
}

async function refImpact(git: Git, remote: string, source: string, target: string, forced: boolean): Promise<string[]> {
  const commitOf = (name: string): Promise<string | undefined> =>
    git('rev-parse', '-q', '--verify', '--end-of-options', `${name}^{commit}`);
  const [ours, theirs] = await Promise.all([commitOf(source), commitOf(`refs/remotes/${remote}/${target}`)]);
  if (!ours) return [`${shown(target)}: its commits are not known yet.`];
  const sent = await commits(git, target, 'new', [ours, '--not', theirs ?? `--remotes=${remote}`]);
  const lost =
    forced && theirs ? await commits(git, `${remote}/${target}`, 'overwritten', [theirs, '--not', ours]) : [];
  return lost.length > 1 ? [...sent, ...lost] : sent;
}

async function commits(git: Git, name: string, kind: string, range: string[]): Promise<string[]> {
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
