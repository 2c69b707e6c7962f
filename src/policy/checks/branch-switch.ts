import { resolve } from 'node:path';
import { realPath } from '../../lib/system/disk.ts';
import { someOf } from '../../lib/text/phrases.ts';
import type { ParsedAction } from '../action.ts';
import { followedCommands } from '../follow/follow.ts';
import { checkoutOf, NEW_BRANCH } from '../git/checkout.ts';
import { GitFolder } from '../git/folder.ts';
import type { Policy } from '../policy.ts';
import { isAllowed } from '../rules/allow.ts';
import { type GitCommand, gitCommandOf } from '../shell/git.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { byName, hasOption, optionValues } from '../shell/options.ts';
import { argumentsOf } from '../shell/program-syntax.ts';
import { joinWords, type Word } from '../shell/word.ts';
import type { CallVerdict, Verdict } from '../verdict.ts';
import { placed } from './objections.ts';

/** An agent in the middle of a turn. */
export interface Worker {
  name: string;
  tree: string;
}

/** `branch` leaves the files as they are, and changes only where later commits go. */
type Change = 'files' | 'branch' | undefined;

const TIME_LIMIT_MS = 5000;
const OTHER_SWITCHES =
  /^(gh (pr (checkout|co)|co)|hub (pr )?checkout|glab mr checkout|(gt|graphite) (checkout|co))( |$)/;
const BISECT_MOVES = /^(good|bad|old|new|skip|next|reset|run|replay)$/;

const SWITCHES = byName<(git: GitCommand, folder: GitFolder) => Change | Promise<Change>>({
  'checkout|switch': checkout,
  // A second operand is a branch to check out first.
  rebase: (git, folder) => changeTo(git.operands[hasOption(git, '--root') ? 0 : 1], folder),
  stash: ({ operands }) => (operands[0]?.text === 'branch' ? 'files' : undefined),
  bisect: ({ operands: [action, ...rest] }) =>
    BISECT_MOVES.test(action?.text ?? '') || (action?.text === 'start' && rest.length > 1) ? 'files' : undefined,
  'symbolic-ref': async ({ operands: [name, target] }, folder) =>
    name?.text === 'HEAD' && target && target.text !== `refs/heads/${await folder.branch()}` ? 'branch' : undefined,
});

/** A switch of branch waits for the human if one of `others` works in that tree. */
export async function branchSwitch(
  actions: ParsedAction[],
  others: Worker[],
  policy: Policy,
): Promise<CallVerdict | undefined> {
  if (policy.off || others.length === 0) return undefined;
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  const allows = (command: SimpleCommand): boolean => isAllowed(command, policy.allowed.commands.get(command.program));
  for (const action of actions) {
    if (action.kind !== 'command') continue;
    for (const command of await followedCommands(action.command, resolve(policy.root, action.cwd), policy, signal)) {
      const git = gitCommandOf(command);
      if (git ? !SWITCHES.has(git.subcommand) : !isOtherSwitch(command)) continue;
      if (allows(command) || command.route.some(({ by }) => allows(by))) continue;
      const folder = GitFolder.at(git?.folder ?? command.cwd, signal);
      const names = others.filter(({ tree }) => realPath(tree) === folder?.top).map(({ name }) => name);
      if (!folder || names.length === 0) continue;
      const change = git ? await SWITCHES.get(git.subcommand)?.(git, folder) : 'files';
      if (change) return { action, ...placed(verdictOn(change, names, policy), command.span, command.route, command) };
    }
  }
  return undefined;
}

function isOtherSwitch({ program, argv }: SimpleCommand): boolean {
  const args = argumentsOf(program, argv.slice(1));
  return OTHER_SWITCHES.test(`${program} ${joinWords(args.operands).text}`) && !hasOption(args, '-h --help');
}

async function checkout(git: GitCommand, folder: GitFolder): Promise<Change> {
  const { revision, paths } = await checkoutOf(git, folder);
  if (paths) return undefined;
  const [made] = optionValues(git, NEW_BRANCH);
  if (!made && !hasOption(git, '-d --detach -t --track')) return changeTo(revision, folder);
  const empties = git.subcommand === 'switch' && hasOption(git, '--orphan');
  if (empties || (revision && !(await isHead(revision, folder)))) return 'files';
  return !hasOption(git, '-t --track') && made?.text === (await folder.branch()) ? undefined : 'branch';
}

async function changeTo(revision: Word | undefined, folder: GitFolder): Promise<Change> {
  if (!revision || ['HEAD', '@', await folder.branch()].includes(revision.text)) return undefined;
  return (await isHead(revision, folder)) ? 'branch' : 'files';
}

async function isHead({ text }: Word, folder: GitFolder): Promise<boolean> {
  const [named, head] = await Promise.all([folder.idOf(text), folder.idOf('HEAD')]);
  return named !== undefined && named === head;
}

function verdictOn(change: NonNullable<Change>, names: string[], { profile }: Policy): Verdict {
  const who = `${someOf(names)} ${names.length === 1 ? 'is' : 'are'} working in this tree.`;
  const what =
    change === 'files'
      ? 'This switches its branch, which changes the files under them and where their commits go.'
      : 'This switches its branch, so their next commits would go there too.';
  const denies = profile === 'unattended';
  const why = denies ? ' The unattended profile denies in place of asking.' : '';
  return { verdict: denies ? 'deny' : 'ask', rule: 'branch-switch', reason: `${who} ${what}${why}` };
}
