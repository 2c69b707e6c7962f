import { posix } from 'node:path';
import type { ParsedAction } from '../../../policy/action.ts';
import type { SimpleCommand } from '../../../policy/shell/model.ts';
import { optionValues, parseArguments } from '../../../policy/shell/options.ts';
import { splitAtSubcommand } from '../../../policy/shell/program-syntax.ts';
import { realTarget, toWrite, writesOf } from '../../../policy/shell/writes.ts';
import { resolveWrite } from '../reservations/targets.ts';
import type { RecordedCall } from './open-turn.ts';
import type { GitHint } from './subtract-git/git-changes.ts';

const PROGRAMS_WITH_HINTS = /\b(mv|cp|git)\b/;
const TARGET_FOLDER = '-t --target-directory';

/** What only a call's commands show, and the snapshots around it do not: moves, copies and some git commands. */
export function callHintsOf(actions: ParsedAction[]): Pick<RecordedCall, 'transfers' | 'gitHints'> {
  const commands = actions.flatMap((action) =>
    action.kind === 'command' && PROGRAMS_WITH_HINTS.test(action.command.text)
      ? action.command.directCommands(action.cwd)
      : [],
  );
  return {
    transfers: commands.filter(({ program }) => program === 'mv' || program === 'cp').flatMap(transfersOf),
    gitHints: commands.filter(({ program }) => program === 'git').flatMap(gitHintsOf),
  };
}

function gitHintsOf({ argv }: SimpleCommand): GitHint[] {
  const { operands } = splitAtSubcommand('git', argv.slice(1));
  const [command, ...args] = operands.map(({ text }) => text);
  const names = command === 'pull' ? ['FETCH_HEAD'] : args.filter((arg) => !arg.startsWith('-'));
  if (command === 'stash') return args[0] === 'apply' ? [{ kind: 'stash' }] : [];
  if (command === 'cherry-pick' && args.some((arg) => arg === '-n' || arg === '--no-commit')) {
    return names.map((name) => ({ kind: 'pick', name }));
  }
  const isSquash = (command === 'merge' || command === 'pull') && args.includes('--squash');
  return isSquash ? names.map((name) => ({ kind: 'merge', name })) : [];
}

function transfersOf(command: SimpleCommand): NonNullable<RecordedCall['transfers']> {
  const parsed = parseArguments(command.argv.slice(1), { valueOptions: `${TARGET_FOLDER} -S --suffix` });
  const sources = optionValues(parsed, TARGET_FOLDER).length > 0 ? parsed.operands : parsed.operands.slice(0, -1);
  const destinations = writesOf({ ...command, outputs: [] }).filter(({ effect }) => effect === 'write');
  return sources.flatMap((path, index) => {
    // A source that is a link means the link itself, as in a deletion, so it is not followed.
    const source = toWrite({ path, effect: 'delete', isRecursive: true }, command.cwd);
    const destination = destinations[index];
    if (!source.known || !destination?.known) return [];
    const named = realTarget({ ...destination, effect: 'delete' });
    return resolveWrite(source).map((each) => ({
      source: each.path,
      destination: source.glob ? posix.join(posix.dirname(named), posix.basename(each.path)) : named,
    }));
  });
}
