import { isWithin } from '../../lib/system/disk.ts';
import { followerFor, shown } from '../follow/follow.ts';
import type { Patterns, Policy } from '../policy.ts';
import { isAllowed } from '../rules/allow.ts';
import { OUTSIDE, UNREADABLE } from '../rules/builtin/index.ts';
import { RECURSIVE_DELETE } from '../rules/builtin/recursive-delete.ts';
import { matchCommand } from '../rules/command-patterns.ts';
import { isCovered, touchedPattern } from '../rules/path-patterns.ts';
import type { Rule } from '../rules/rule.ts';
import type { SimpleCommand, Span, Step } from '../shell/model.ts';
import { readingsOf } from '../shell/program-syntax.ts';
import type { ParsedCommand } from '../shell/read.ts';
import { DOWNLOADED, joinWords } from '../shell/word.ts';
import { realTarget, type Write, writesOf } from '../shell/writes.ts';
import type { Verdict } from '../verdict.ts';
import { isDisposable } from './disposable.ts';

/** Each path costs a few looks at the disk, and the judge blocks its caller. */
const MAX_WRITES = 2000;
const MAX_PATH_LENGTH = 4096;
const MAX_SCRIPT_DELETIONS = 40;

export function objectionsToCommand(parsed: ParsedCommand, cwd: string, policy: Policy): Verdict[] {
  const { commands, unreadable: doubts } = parsed.read(cwd, followerFor(policy));
  const allows = (command: SimpleCommand): boolean => isAllowed(command, policy.allowed.commands.get(command.program));
  const allowsScript = (route: Step[]): boolean => route.some(({ by }) => allows(by));
  const found = doubts.flatMap(({ why, span, route = [] }) =>
    allowsScript(route) ? [] : [placed(unreadable(why), span, route)],
  );
  let writeCount = 0;
  let deletionCount = 0;
  for (const command of commands) {
    const { span, route } = command;
    const writes = writesOf(command);
    writeCount += writes.length;
    if (writeCount > MAX_WRITES) return [...found, { ...unreadable('it changes too many paths'), span }];
    const inAllowedScript = allowsScript(route);
    const lifted = inAllowedScript || allows(command);
    const isHarmless = ({ rule }: Verdict): boolean => {
      const deleted = rule === RECURSIVE_DELETE.id ? writes.filter(({ effect }) => effect === 'delete') : [];
      const left = deleted.filter((write) => !isCovered(write, policy.allowed.paths, policy.root));
      if (deleted.length === 0 || left.length === 0) return deleted.length > 0;
      return route.length > 0 && deletionCount++ < MAX_SCRIPT_DELETIONS && isDisposable(left, policy);
    };
    // Allowing a command does not allow where its output is sent.
    const redirected = lifted ? writesOf({ ...command, program: '' }).length : 0;
    const own = [
      ...policy.firm.flatMap(({ verdict, patterns }) => matching(command, commands, patterns, verdict)),
      ...(lifted ? [] : matching(command, commands, policy.held, 'ask').filter((verdict) => !isHarmless(verdict))),
      ...writes.flatMap((write, index) =>
        objectionsToWrite(write, policy, inAllowedScript || (lifted && index >= redirected)),
      ),
    ];
    found.push(...own.map((verdict) => placed(verdict, span, route, command)));
  }
  return found;
}

export function objectionsToWrite(write: Write, policy: Policy, lifted = false): Verdict[] {
  if (write.spelled.length > MAX_PATH_LENGTH) return [unreadable('a path in it is too long')];
  const touching = ({ paths }: Patterns, verdict: Verdict['verdict']): Verdict[] => {
    const pattern = touchedPattern(write, paths, policy.root);
    return pattern ? [by(pattern.rule, verdict)] : [];
  };
  const firm = policy.firm.flatMap(({ verdict, patterns }) => touching(patterns, verdict));
  if (lifted || isCovered(write, policy.allowed.paths, policy.root)) return firm;
  const strays =
    policy.profile === 'strict' &&
    !policy.trees.some((tree) => write.spelled.startsWith('/') && isWithin(realTarget(write), tree));
  return [...firm, ...touching(policy.held, 'ask'), ...(strays ? [by(OUTSIDE, 'ask')] : [])];
}

export function unreadable(why: string): Verdict {
  return by({ id: UNREADABLE.id, reason: `${UNREADABLE.reason}: ${why}.` }, 'ask');
}

function matching(
  command: SimpleCommand,
  all: SimpleCommand[],
  { commands }: Patterns,
  verdict: Verdict['verdict'],
): Verdict[] {
  const { program, argv } = command;
  const patterns = commands.get(program.includes(DOWNLOADED) ? DOWNLOADED : program);
  if (!patterns) return [];
  let doubtful = false;
  for (const args of readingsOf(program, argv.slice(1))) {
    for (const pattern of patterns) {
      const match = matchCommand(pattern, args, command, all);
      if (match === 'yes') return [by(pattern.rule, verdict)];
      doubtful ||= match === 'maybe';
    }
  }
  return doubtful ? [unreadable(`the subcommand of ${program} is not known until it runs`)] : [];
}

export function placed(verdict: Verdict, span: Span, route: Step[], command?: SimpleCommand): Verdict {
  if (route.length === 0) return { ...verdict, span };
  const last = command && shown(joinWords(command.argv.length > 0 ? command.argv : command.outputs).text);
  return { ...verdict, span, via: [...route.map(({ name }) => name), ...(last ? [last] : [])] };
}

function by({ id, reason }: Rule, verdict: Verdict['verdict']): Verdict {
  return { verdict, rule: id, reason };
}
