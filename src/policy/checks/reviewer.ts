import { isInside } from '../../lib/system/disk.ts';
import type { ParsedAction } from '../action.ts';
import type { Policy } from '../policy.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { splitAtSubcommand } from '../shell/program-syntax.ts';
import { UNKNOWN } from '../shell/word.ts';
import { writesOf } from '../shell/writes.ts';
import type { CallVerdict } from '../verdict.ts';

const GIT_SUBCOMMANDS_THAT_WRITE =
  'am apply checkout cherry-pick clean commit merge pull rebase reset restore revert stash switch'.split(' ');
const FIX_OPTION = /^--(fix|write|auto-?correct)(=|$)/;
const READ_ONLY_OPTION = /^--(check|dry-run|help)$/;

/** Holds any change to the working tree by an agent with the role `reviewer`, whose job is only to read and comment. */
export function reviewerEditVerdict(role: string, actions: ParsedAction[], policy: Policy): CallVerdict | undefined {
  const action = role === 'reviewer' ? actions.find((each) => changesTree(each, policy)) : undefined;
  const verdict = policy.profile === 'unattended' ? 'deny' : 'ask';
  return action && { action, verdict, rule: 'reviewer-edit', reason: 'A reviewer changes files only with your leave.' };
}

function changesTree(action: ParsedAction, { trees }: Policy): boolean {
  if (action.kind !== 'command') return action.kind === 'edit';
  const commands = action.command.directCommands(action.cwd);
  const isInTree = (path: string): boolean => trees.some((tree) => isInside(tree, path));
  return (
    commands.flatMap(writesOf).some(({ path, known }) => !known || isInTree(path)) ||
    commands.some((command) => changesUnnamedFiles(command) && (command.cwd.includes(UNKNOWN) || isInTree(command.cwd)))
  );
}

/** Whether a command changes files that its arguments do not name, as `git stash` and `eslint --fix` do. */
function changesUnnamedFiles({ program, argv }: SimpleCommand): boolean {
  const words = argv.map(({ text }) => text);
  if (words.some((word) => READ_ONLY_OPTION.test(word))) return false;
  if (program !== 'git')
    return program === 'patch' || (program !== 'echo' && words.some((word) => FIX_OPTION.test(word)));
  const [subcommand = '', next = ''] = splitAtSubcommand('git', argv.slice(1)).operands.map(({ text }) => text);
  return (
    GIT_SUBCOMMANDS_THAT_WRITE.includes(subcommand) && !(subcommand === 'stash' && ['list', 'show'].includes(next))
  );
}
