import { resolve } from 'node:path';
import type { ParsedAction } from '../../policy/action.ts';
import { createFollower } from '../../policy/follow/follow.ts';
import type { Policy } from '../../policy/policy.ts';
import type { SimpleCommand } from '../../policy/shell/model.ts';
import { argumentsOf } from '../../policy/shell/program-syntax.ts';
import { writesOf } from '../../policy/shell/writes.ts';
import { deletionImpact } from './impact-deletion.ts';
import { pushImpact } from './impact-push.ts';

const TIME_LIMIT_MS = 2000;
const MAX_PUSHES = 3;
const MAX_LINE_LENGTH = 200;
const COMMITTING_SUBCOMMAND = /^(commit|merge|pull|rebase|cherry-pick|revert|am)$/;

/** Lines that help the human decide on a push or a deletion. This contacts no remote, and never rejects. */
export async function impactOf(action: ParsedAction, policy: Policy): Promise<string[]> {
  if (action.kind !== 'command') return [];
  try {
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    const { commands } = action.command.read(resolve(policy.root, action.cwd), createFollower(policy));
    const pushes = commands.filter((each) => gitSubcommandOf(each) === 'push');
    // A move loses nothing, and what `git rm` deletes is still in git.
    const deleted = commands
      .filter(({ program }) => program !== 'mv' && program !== 'git')
      .flatMap(writesOf)
      .filter(({ effect }) => effect === 'delete');
    const parts = await Promise.allSettled([
      ...pushes.slice(0, MAX_PUSHES).map((push) => pushImpact(push, signal)),
      deletionImpact(deleted, signal),
    ]);
    const lines = parts.flatMap((part) => (part.status === 'fulfilled' ? part.value : []));
    if (
      pushes[0] &&
      commands.slice(0, commands.indexOf(pushes[0])).some((each) => COMMITTING_SUBCOMMAND.test(gitSubcommandOf(each)))
    )
      lines.push('It commits first, so it also sends what is not listed here.');
    if (pushes.length > MAX_PUSHES) lines.push(`Pushes not shown: ${pushes.length - MAX_PUSHES}.`);
    return lines.map((line) => (line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line));
  } catch {
    return [];
  }
}

function gitSubcommandOf({ program, argv }: SimpleCommand): string {
  return (program === 'git' && argumentsOf(program, argv.slice(1)).operands[0]?.text) || '';
}
