import { ANY, allBut, between, type Characters, inBoth, only } from './characters.ts';

export interface Step {
  characters: Characters;
  to: number;
}

interface State {
  steps: Step[];
  skippable: boolean;
}

/** An automaton for one part of a path. It starts in state 0 and accepts in the one past the last. */
export interface Name {
  states: State[];
  /** The only text it accepts, if it has no wildcard. */
  literal?: string;
}

const CLASS = /^\[([!^]?)((?:\\.|[^\\])(?:\\.|[^\\\]])*)\]/su;
const MEMBER = /(?:\\(.)|(.))(?:-(?:\\(.)|(.)))?/gsu;

export function parseName(text: string): Name {
  if (!/[*?[\\]/.test(text)) return literalName(text);
  const states: State[] = [];
  const add = (characters: Characters, ...others: Step[]): void => {
    states.push({ steps: [{ characters, to: states.length + 1 }, ...others], skippable: false });
  };
  for (let rest = text; rest !== ''; ) {
    const [bracket, negated, members = ''] = CLASS.exec(rest) ?? [];
    const token = bracket ?? /^(\*+|\\?.)/su.exec(rest)?.[0] ?? rest;
    rest = rest.slice(token.length);
    if (token.startsWith('*')) states.push({ steps: [{ characters: ANY, to: states.length }], skippable: true });
    else if (token === '?') add(ANY);
    else if (!bracket) add(only([...token].at(-1) ?? token));
    else if (negated) add(inBoth(ANY, allBut(membersOf(members))));
    else if (/^(.-.)+$/u.test(members)) add(inBoth(ANY, membersOf(members)));
    else {
      // Web frameworks name files `[id]` and `[...slug]`, so such a class also stands for its own text.
      const [, ...spelled] = bracket;
      add(only('['), { characters: inBoth(ANY, membersOf(members)), to: states.length + 1 + spelled.length });
      for (const character of spelled) add(only(character));
    }
  }
  return { states };
}

export function literalName(text: string): Name {
  const states = [...text].map((character, at) => ({
    steps: [{ characters: only(character), to: at + 1 }],
    skippable: false,
  }));
  return { states, literal: text };
}

function membersOf(members: string): Characters {
  return [...members.matchAll(MEMBER)].flatMap(([, escapedFirst, plainFirst, escapedLast, plainLast]) => {
    const first = escapedFirst ?? plainFirst ?? '';
    return between(first, escapedLast ?? plainLast ?? first);
  });
}
