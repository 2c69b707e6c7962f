import { resolve } from 'node:path';
import { messageOf } from '../lib/errors.ts';
import type { ParsedAction } from './action.ts';
import { objectionsToCommand, objectionsToWrite, unreadableVerdict } from './checks/objections.ts';
import type { Policy } from './policy.ts';
import { word } from './shell/word.ts';
import { toWrite } from './shell/writes.ts';
import type { Verdict } from './verdict.ts';

/**
 * These rules say little about the danger, so any other rule that applies names the verdict. The last is the vaguest.
 */
const VAGUE_RULES = ['colab', 'outside-repository', 'privilege', 'user-install', 'unreadable'];

/** Decides whether an action may run, without running any of it. If judging fails, the verdict is to ask the human. */
export function judge(action: ParsedAction, policy: Policy): Verdict {
  if (policy.isOff) return { verdict: 'allow', rule: null, reason: 'The gate is off.' };
  const verdict = strictestObjection(action, policy) ?? { verdict: 'allow', rule: null, reason: 'No rule holds it.' };
  if (verdict.verdict !== 'ask' || policy.profile !== 'unattended') return verdict;
  return { ...verdict, verdict: 'deny', reason: `${verdict.reason} The unattended profile denies in place of asking.` };
}

function strictestObjection(action: ParsedAction, policy: Policy): Verdict | undefined {
  const rank = ({ verdict, rule }: Verdict): number => (verdict === 'deny' ? -2 : VAGUE_RULES.indexOf(rule ?? ''));
  try {
    return objectionsTo(action, policy).sort((a, b) => rank(a) - rank(b))[0];
  } catch (error) {
    return unreadableVerdict(`judging it failed (${messageOf(error)})`);
  }
}

function objectionsTo(action: ParsedAction, policy: Policy): Verdict[] {
  const cwd = resolve(policy.root, action.cwd);
  if (action.kind === 'command') return objectionsToCommand(action.command, cwd, policy);
  if (action.kind === 'edit') {
    return action.paths.flatMap((path) =>
      objectionsToWrite(toWrite({ path: word(path), effect: 'write', isRecursive: false }, cwd), policy),
    );
  }
  return policy.nonOverridable.flatMap(({ verdict, patterns }) =>
    patterns.tools
      .filter(({ matches }) => matches(action.name))
      .map(({ rule }) => ({ verdict, rule: rule.id, reason: rule.reason })),
  );
}
