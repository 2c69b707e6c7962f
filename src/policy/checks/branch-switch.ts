import { resolve } from 'node:path';
import { realPath } from '../../lib/system/disk.ts';
import { listFirstFew } from '../../lib/text/phrases.ts';
import type { ParsedAction } from '../action.ts';
import { followedCommands } from '../follow/follow.ts';
import { checkoutOf, NEW_BRANCH_OPTIONS } from '../git/checkout.ts';
import { GitFolder } from '../git/folder.ts';
import type { Policy } from '../policy.ts';
import { isAllowed } from '../rules/allow.ts';
import { type GitCommand, gitCommandOf } from '../shell/git.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { hasOption, optionValues, tableByNames } from '../shell/options.ts';
import { argumentsOf } from '../shell/program-syntax.ts';
import { joinWords, type Word } from '../shell/word.ts';
import type { CallVerdict, Verdict } from '../verdict.ts';
import { withLocation } from './objections.ts';

/** An agent in the middle of a turn. */
export interface WorkingAgent {
  name: string;
  tree: string;
}

/** What a switch changes: the files, or with `branch` only where later commits go. Undefined if it changes neither. */
type SwitchEffect = 'files' | 'branch' | undefined;

const TIME_LIMIT_MS = 5000;
const SWITCHES_BY_OTHER_PROGRAMS =
  /^(gh (pr (checkout|co)|co)|hub (pr )?checkout|glab mr checkout|(gt|graphite) (checkout|co))( |$)/;
const BISECT_MOVES = /^(good|bad|old|new|skip|next|reset|run|replay)$/;

const GIT_SWITCHES = tableByNames<(git: GitCommand, folder: GitFolder) => SwitchEffect | Promise<SwitchEffect>>({
  'checkout|switch': effectOfCheckout,
  // `git rebase UPSTREAM BRANCH` checks out BRANCH first.
  rebase: (git, folder) => effectOfSwitchTo(git.operands[hasOption(git, '--root') ? 0 : 1], folder),
  stash: ({ operands }) => (operands[0]?.text === 'branch' ? 'files' : undefined),
  bisect: ({ operands: [action, ...rest] }) =>
    BISECT_MOVES.test(action?.text ?? '') || (action?.text === 'start' && rest.length > 1) ? 'files' : undefined,
  'symbolic-ref': async ({ operands: [name, target] }, folder) =>
    name?.text === 'HEAD' && target && target.text !== `refs/heads/${await folder.branch()}` ? 'branch' : undefined,
});

/** Holds a switch of branch for the human if one of the `others` is working in the tree that it switches. */
export async function branchSwitchVerdict(
  actions: ParsedAction[],
  others: WorkingAgent[],
  policy: Policy,
): Promise<CallVerdict | undefined> {
  if (policy.isOff || others.length === 0) return undefined;
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  const allows = (command: SimpleCommand): boolean => isAllowed(command, policy.allowed.commands.get(command.program));
  for (const action of actions) {
    if (action.kind !== 'command') continue;
    for (const command of await followedCommands(action.command, resolve(policy.root, action.cwd), policy, signal)) {
      const git = gitCommandOf(command);
      if (git ? !GIT_SWITCHES.has(git.subcommand) : !isSwitchByOtherProgram(command)) continue;
      if (allows(command) || command.route.some(({ startedBy }) => allows(startedBy))) continue;
      const folder = GitFolder.at(git?.folder ?? command.cwd, signal);
      const names = others.filter(({ tree }) => realPath(tree) === folder?.top).map(({ name }) => name);
      if (!folder || names.length === 0) continue;
      const effect = git ? await GIT_SWITCHES.get(git.subcommand)?.(git, folder) : 'files';
      if (effect)
        return { action, ...withLocation(verdictOn(effect, names, policy), command.span, command.route, command) };
    }
  }
  return undefined;
}

function isSwitchByOtherProgram({ program, argv }: SimpleCommand): boolean {
  const args = argumentsOf(program, argv.slice(1));
  return (
    SWITCHES_BY_OTHER_PROGRAMS.test(`${program} ${joinWords(args.operands).text}`) && !hasOption(args, '-h --help')
  );
}

async function effectOfCheckout(git: GitCommand, folder: GitFolder): Promise<SwitchEffect> {
  const { revision, paths } = await checkoutOf(git, folder);
  if (paths) return undefined;
  const [newBranch] = optionValues(git, NEW_BRANCH_OPTIONS);
  if (!newBranch && !hasOption(git, '-d --detach -t --track')) return effectOfSwitchTo(revision, folder);
  const emptiesTree = git.subcommand === 'switch' && hasOption(git, '--orphan');
  if (emptiesTree || (revision && !(await isHead(revision, folder)))) return 'files';
  return !hasOption(git, '-t --track') && newBranch?.text === (await folder.branch()) ? undefined : 'branch';
}

async function effectOfSwitchTo(revision: Word | undefined, folder: GitFolder): Promise<SwitchEffect> {
  if (!revision || ['HEAD', '@', await folder.branch()].includes(revision.text)) return undefined;
  return (await isHead(revision, folder)) ? 'branch' : 'files';
}

async function isHead({ text }: Word, folder: GitFolder): Promise<boolean> {
  const [named, head] = await Promise.all([folder.idOf(text), folder.idOf('HEAD')]);
  return named !== undefined && named === head;
}

function verdictOn(effect: NonNullable<SwitchEffect>, names: string[], { profile }: Policy): Verdict {
  const who = `${listFirstFew(names)} ${names.length === 1 ? 'is' : 'are'} working in this tree.`;
  const what =
    effect === 'files'
      ? 'This switches its branch, which changes the files under them and where their commits go.'
      : 'This switches its branch, so their next commits would go there too.';
  const denies = profile === 'unattended';
  const why = denies ? ' The unattended profile denies in place of asking.' : '';
  return { verdict: denies ? 'deny' : 'ask', rule: 'branch-switch', reason: `${who} ${what}${why}` };
}
