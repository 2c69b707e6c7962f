import {
  ANY_CHARACTER,
  type CharacterSet,
  characterRange,
  complementOf,
  intersectionOf,
  singleCharacter,
} from './characters.ts';

export interface Transition {
  characters: CharacterSet;
  to: number;
}

interface State {
  transitions: Transition[];
  skippable: boolean;
}

/**
 * An automaton for one part of a path. It starts in state 0, and accepts on reaching the index after its last state.
 */
export interface NamePattern {
  states: State[];
  /** The only text it accepts, if it has no wildcard. */
  literal?: string;
}

const CHARACTER_CLASS = /^\[([!^]?)((?:\\.|[^\\])(?:\\.|[^\\\]])*)\]/su;
const CLASS_MEMBER = /(?:\\(.)|(.))(?:-(?:\\(.)|(.)))?/gsu;

export function parseNamePattern(text: string): NamePattern {
  if (!/[*?[\\]/.test(text)) return literalNamePattern(text);
  const states: State[] = [];
  const add = (characters: CharacterSet, ...others: Transition[]): void => {
    states.push({ transitions: [{ characters, to: states.length + 1 }, ...others], skippable: false });
  };
  for (let rest = text; rest !== ''; ) {
    const [bracket, negated, members = ''] = CHARACTER_CLASS.exec(rest) ?? [];
    const token = bracket ?? /^(\*+|\\?.)/su.exec(rest)?.[0] ?? rest;
    rest = rest.slice(token.length);
    if (token.startsWith('*'))
      states.push({ transitions: [{ characters: ANY_CHARACTER, to: states.length }], skippable: true });
    else if (token === '?') add(ANY_CHARACTER);
    else if (!bracket) add(singleCharacter([...token].at(-1) ?? token));
    else if (negated) add(intersectionOf(ANY_CHARACTER, complementOf(membersOf(members))));
    else if (/^(.-.)+$/u.test(members)) add(intersectionOf(ANY_CHARACTER, membersOf(members)));
    else {
      // Web frameworks name files `[id]` and `[...slug]`, so such a class also stands for its own text.
      const [, ...classText] = bracket;
      add(singleCharacter('['), {
        characters: intersectionOf(ANY_CHARACTER, membersOf(members)),
        to: states.length + 1 + classText.length,
      });
      for (const character of classText) add(singleCharacter(character));
    }
  }
  return { states };
}

export function literalNamePattern(text: string): NamePattern {
  const states = [...text].map((character, at) => ({
    transitions: [{ characters: singleCharacter(character), to: at + 1 }],
    skippable: false,
  }));
  return { states, literal: text };
}

function membersOf(members: string): CharacterSet {
  return [...members.matchAll(CLASS_MEMBER)].flatMap(([, escapedFirst, plainFirst, escapedLast, plainLast]) => {
    const first = escapedFirst ?? plainFirst ?? '';
    return characterRange(first, escapedLast ?? plainLast ?? first);
  });
}
