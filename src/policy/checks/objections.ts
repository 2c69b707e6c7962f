import { isInsideIgnoringCase } from '../../lib/system/disk.ts';
import { createFollower } from '../follow/follow.ts';
import type { CompiledRules, Policy } from '../policy.ts';
import { isAllowed } from '../rules/allow.ts';
import { OUTSIDE_REPOSITORY, UNREADABLE } from '../rules/builtin/index.ts';
import { RECURSIVE_DELETE } from '../rules/builtin/recursive-delete.ts';
import { matchCommand } from '../rules/command-patterns.ts';
import { isUnderPatterns, touchedPattern } from '../rules/path-patterns.ts';
import type { Rule } from '../rules/rule.ts';
import type { RouteStep, SimpleCommand, Span } from '../shell/model.ts';
import { possibleArgumentsOf } from '../shell/program-syntax.ts';
import type { ParsedCommand } from '../shell/read.ts';
import { DOWNLOADED, displayText, joinWords } from '../shell/word.ts';
import { realTarget, type Write, writesOf } from '../shell/writes.ts';
import type { Verdict } from '../verdict.ts';
import { isDisposable } from './disposable.ts';

/** Each path costs a few disk accesses, during which the judge blocks the hub. */
const MAX_WRITES = 2000;
const MAX_PATH_LENGTH = 4096;
const MAX_SCRIPT_DELETIONS = 40;

/** Every verdict against a shell command, including those against the scripts and aliases that it runs. */
export function objectionsToCommand(parsed: ParsedCommand, cwd: string, policy: Policy): Verdict[] {
  const { commands, unreadable: unreadableParts } = parsed.read(cwd, createFollower(policy));
  const allows = (command: SimpleCommand): boolean => isAllowed(command, policy.allowed.commands.get(command.program));
  const allowsScript = (route: RouteStep[]): boolean => route.some(({ startedBy }) => allows(startedBy));
  const found = unreadableParts.flatMap(({ why, span, route = [] }) =>
    allowsScript(route) ? [] : [withLocation(unreadableVerdict(why), span, route)],
  );
  let writeCount = 0;
  let deletionCount = 0;
  for (const command of commands) {
    const { span, route } = command;
    const writes = writesOf(command);
    writeCount += writes.length;
    if (writeCount > MAX_WRITES) return [...found, { ...unreadableVerdict('it changes too many paths'), span }];
    const inAllowedScript = allowsScript(route);
    const isExempt = inAllowedScript || allows(command);
    const isHarmless = ({ rule }: Verdict): boolean => {
      const deleted = rule === RECURSIVE_DELETE.id ? writes.filter(({ effect }) => effect === 'delete') : [];
      const notAllowed = deleted.filter((write) => !isUnderPatterns(write, policy.allowed.paths, policy.root));
      if (deleted.length === 0 || notAllowed.length === 0) return deleted.length > 0;
      return route.length > 0 && deletionCount++ < MAX_SCRIPT_DELETIONS && isDisposable(notAllowed, policy);
    };
    // Allowing a command does not allow where its output is sent.
    const redirectCount = isExempt ? writesOf({ ...command, program: '' }).length : 0;
    const objections = [
      ...policy.nonOverridable.flatMap(({ verdict, patterns }) =>
        objectionsByPatterns(command, commands, patterns, verdict),
      ),
      ...(isExempt
        ? []
        : objectionsByPatterns(command, commands, policy.held, 'ask').filter((verdict) => !isHarmless(verdict))),
      ...writes.flatMap((write, index) =>
        objectionsToWrite(write, policy, inAllowedScript || (isExempt && index >= redirectCount)),
      ),
    ];
    found.push(...objections.map((verdict) => withLocation(verdict, span, route, command)));
  }
  return found;
}

/** Every verdict against one change to a path. With `isExempt`, only the rules that cannot be overridden apply. */
export function objectionsToWrite(write: Write, policy: Policy, isExempt = false): Verdict[] {
  if (write.unnormalizedPath.length > MAX_PATH_LENGTH) return [unreadableVerdict('a path in it is too long')];
  const objectionsByPath = ({ paths }: CompiledRules, verdict: Verdict['verdict']): Verdict[] => {
    const pattern = touchedPattern(write, paths, policy.root);
    return pattern ? [verdictOf(pattern.rule, verdict)] : [];
  };
  const nonOverridable = policy.nonOverridable.flatMap(({ verdict, patterns }) => objectionsByPath(patterns, verdict));
  if (isExempt || isUnderPatterns(write, policy.allowed.paths, policy.root)) return nonOverridable;
  const isOutsideTrees =
    policy.profile === 'strict' &&
    !policy.trees.some(
      (tree) => write.unnormalizedPath.startsWith('/') && isInsideIgnoringCase(realTarget(write), tree),
    );
  return [
    ...nonOverridable,
    ...objectionsByPath(policy.held, 'ask'),
    ...(isOutsideTrees ? [verdictOf(OUTSIDE_REPOSITORY, 'ask')] : []),
  ];
}

export function unreadableVerdict(why: string): Verdict {
  return verdictOf({ id: UNREADABLE.id, reason: `${UNREADABLE.reason}: ${why}.` }, 'ask');
}

/** Adds where the verdict points: its span in the typed command, and the scripts and aliases that lead there. */
export function withLocation(verdict: Verdict, span: Span, route: RouteStep[], command?: SimpleCommand): Verdict {
  if (route.length === 0) return { ...verdict, span };
  const last = command && displayText(joinWords(command.argv.length > 0 ? command.argv : command.outputs).text);
  return { ...verdict, span, via: [...route.map(({ name }) => name), ...(last ? [last] : [])] };
}

function objectionsByPatterns(
  command: SimpleCommand,
  all: SimpleCommand[],
  { commands }: CompiledRules,
  verdict: Verdict['verdict'],
): Verdict[] {
  const { program, argv } = command;
  const patterns = commands.get(program.includes(DOWNLOADED) ? DOWNLOADED : program);
  if (!patterns) return [];
  let mayMatch = false;
  for (const args of possibleArgumentsOf(program, argv.slice(1))) {
    for (const pattern of patterns) {
      const match = matchCommand(pattern, args, command, all);
      if (match === 'yes') return [verdictOf(pattern.rule, verdict)];
      mayMatch ||= match === 'maybe';
    }
  }
  return mayMatch ? [unreadableVerdict(`the subcommand of ${program} is not known until it runs`)] : [];
}

function verdictOf({ id, reason }: Rule, verdict: Verdict['verdict']): Verdict {
  return { verdict, rule: id, reason };
}
