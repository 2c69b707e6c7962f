import { ColabError } from '../../../../lib/errors.ts';
import { exampleCharacter, intersectionOf } from './characters.ts';
import { type NamePattern, parseNamePattern } from './name.ts';
import type { Glob, Segment } from './parse.ts';

const MAX_STEPS = 2_000_000;
const ANY_NAME = parseNamePattern('*');
/** These can be the start of a file's name, but are not names themselves. */
const INCOMPLETE_NAMES = ['', '.', '..'];

/** Limits the work of one request, since the hub is blocked meanwhile. */
export class StepBudget {
  #stepsLeft = MAX_STEPS;

  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft >= 0) return;
    throw new ColabError(
      'These paths are too many or too complex to compare with the reservations. Name fewer at once.',
    );
  }
}

/** A path that both globs match, if there can be one. The globs are walked side by side, each pair of states once. */
export function commonPath(left: Glob, right: Glob, budget: StepBudget = new StepBudget()): string | undefined {
  for (const one of left) {
    for (const other of right) {
      const path = commonSegments(one, other, budget);
      if (path) return path.slice(1);
    }
  }
  return undefined;
}

function commonSegments(left: readonly Segment[], right: readonly Segment[], budget: StepBudget): string | undefined {
  const seen = new Set<number>();
  const pending: Array<[number, number, string]> = [[0, 0, '']];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [i, j, path] = next;
    const state = i * (right.length + 1) + j;
    if (seen.has(state)) continue;
    seen.add(state);
    budget.spend(1);
    const [a, b] = [left[i], right[j]];
    if (!a && !b) return path;
    if (a === '**') pending.push([i + 1, j, path]);
    if (b === '**') pending.push([i, j + 1, path]);
    if (!a || !b || (a === '**' && b === '**')) continue;
    const name = commonName(a === '**' ? ANY_NAME : a, b === '**' ? ANY_NAME : b, budget);
    if (name) pending.push([a === '**' ? i : i + 1, b === '**' ? j : j + 1, `${path}/${name}`]);
  }
  return undefined;
}

function commonName(first: NamePattern, second: NamePattern, budget: StepBudget): string | undefined {
  if (first.literal && second.literal) return first.literal === second.literal ? first.literal : undefined;
  const [left, right] = [first.states, second.states];
  const seen = new Set<number>();
  const pending: Array<[number, number, string]> = [[0, 0, '']];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [i, j, name] = next;
    const start = INCOMPLETE_NAMES.indexOf(name) + 1;
    const state = (i * (right.length + 1) + j) * (INCOMPLETE_NAMES.length + 1) + start;
    if (seen.has(state)) continue;
    seen.add(state);
    const [a, b] = [left[i], right[j]];
    if (!a && !b && start === 0) return name;
    for (const one of a?.transitions ?? []) {
      for (const other of b?.transitions ?? []) {
        budget.spend(one.characters.length * other.characters.length);
        const character = exampleCharacter(intersectionOf(one.characters, other.characters));
        if (character) pending.push([one.to, other.to, name + character]);
      }
    }
    if (a?.skippable) pending.push([i + 1, j, name]);
    if (b?.skippable) pending.push([i, j + 1, name]);
  }
  return undefined;
}
