import { existsSync } from 'node:fs';
import type { SimpleCommand } from '../../shell/model.ts';
import { type Arguments, folderAfterOptions, hasOption, optionValues, parseArguments } from '../../shell/options.ts';
import { splitAtSubcommand } from '../../shell/program-syntax.ts';
import { resolvePath } from '../../shell/word.ts';
import type { Condition, Rule } from '../rule.ts';
import { anyUseOf, separately, someUsesOf, withoutOption } from '../spellings.ts';

export const GIT_PUSH: Rule = {
  id: 'git-push',
  reason: 'This changes a remote repository that others rely on.',
  operations: [
    anyUseOf(
      'git push|send-pack|http-push',
      'git subtree|lfs push',
      'git svn dcommit',
      'git-push',
      'hub push',
      'jj git push',
    ),
    anyUseOf('gh repo create --push'),
    someUsesOf('gh repo sync', ({ operands }) => operands.length > 0),
  ],
};

export const GIT_TAG: Rule = {
  id: 'git-tag',
  reason: 'Tags name releases; this creates, moves or deletes one.',
  operations: [
    { spellings: ['git tag'], when: changesTag },
    someUsesOf('git update-ref', ({ operands }) => operands[0]?.text.startsWith('refs/tags/') ?? false),
    { spellings: ['npm version', 'pnpm version'], when: tagsVersion },
    someUsesOf(
      'yarn version',
      (args) => hasOption(args, '--new-version --major --minor --patch') && !hasOption(args, '--no-git-tag-version'),
    ),
    ...separately(
      ['lerna version', 'standard-version', 'changeset tag'],
      withoutOption('--dry-run --no-git-tag-version'),
    ),
  ],
};

export const GIT_DISCARD: Rule = {
  id: 'git-discard',
  reason: 'This throws away work that git may not be able to bring back.',
  operations: [
    anyUseOf('git reset --hard'),
    someUsesOf('git checkout', overwritesFiles),
    someUsesOf('git switch', withForceOption('-f --force --discard-changes --force-create')),
    someUsesOf('git restore', (args) => !hasOption(args, '-S --staged') || hasOption(args, '-W --worktree')),
    { spellings: ['git clean'], when: withoutOption('-n --dry-run') },
    ...separately([
      'git stash clear|drop',
      'git reflog expire|delete',
      'git filter-branch|filter-repo',
      'git-filter-repo',
    ]),
    anyUseOf('git branch -D', 'git branch -d|--delete --force'),
    someUsesOf('git branch', withForceOption('-f --force')),
    // With one name, -M is the usual way to name a new repository's first branch, and is not held.
    someUsesOf('git branch -M', ({ operands }) => operands.length > 1),
    anyUseOf(
      'git worktree remove --force',
      'git submodule deinit --force',
      'git checkout-index --force',
      'git read-tree --reset -u',
    ),
    someUsesOf('git rm --force', withoutOption('--cached -n --dry-run')),
    someUsesOf('git update-ref -d', () => true),
    someUsesOf('git prune', withoutOption('-n --dry-run')),
    someUsesOf('git gc', (args) => optionValues(args, '--prune').some(({ text }) => /^(now|all)$/.test(text))),
  ],
};

/** `-C` after the subcommand is a force option too. Before the subcommand it only names a folder. */
function withForceOption(options: string): Condition {
  return (args, { argv }) =>
    hasOption(args, options) || hasOption(parseArguments(splitAtSubcommand('git', argv.slice(1)).operands), '-C');
}

function changesTag(args: Arguments): boolean {
  const listingOptions = '-l -n -v --list --verify --contains --no-contains --merged --no-merged --points-at';
  return args.operands.length > 0 && !hasOption(args, listingOptions);
}

function tagsVersion(args: Arguments): boolean {
  const untagged = optionValues(args, '--git-tag-version').some(({ text }) => text === 'false');
  return args.operands.length > 0 && !untagged && !hasOption(args, '--no-git-tag-version');
}

/** `git checkout NAME` overwrites a file if NAME is a path, and otherwise switches branch. */
function overwritesFiles(args: Arguments, { argv, cwd }: SimpleCommand): boolean {
  if (hasOption(args, '-f --force -p --patch --ours --theirs --pathspec-from-file')) return true;
  if (argv.slice(0, -1).some(({ text }) => text === '--')) return true;
  if (hasOption(args, '-b -B --orphan -t --track --detach')) return false;
  const [name, second] = args.operands;
  if (!name || second) return second !== undefined;
  if (name.glob || /^[.:]|\*|\/$|\.[a-z]{1,4}$/i.test(name.text.replace(/\.x$/, ''))) return true;
  const folder = folderAfterOptions(args, '-C', cwd);
  return existsSync(resolvePath(folder, name.text)) && !existsSync(`${folder}/.git/refs/heads/${name.text}`);
}
