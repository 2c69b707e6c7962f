import type { Assignment, ParameterExpansionPart, Word as WordNode, WordPart } from 'unbash';
import { expandBraces, literalPart } from './braces.ts';
import { type Context, captureOutput, insideWrapper, oneLevelDeeper, spendBudget } from './context.ts';
import { assign, lookUp, type Scope } from './scope.ts';
import { DOWNLOADED, joinWords, UNKNOWN, UNKNOWN_WORD, type Word, word } from './word.ts';

/** Text of a word, or the boundary between two words. */
type Piece = Word | 'break';

/** The arguments that a word expands to. The commands in its substitutions are read too. */
export function expandWord(node: WordNode, scope: Scope, context: Context): Word[] {
  return expandBraces(partsOf(node)).flatMap((parts) =>
    joinPieces(expandParts(withHomeExpanded(parts, scope), true, scope, context)),
  );
}

/** Expands a word where the shell makes one string of it, as in an assignment or a here-string. */
export function expandString(node: WordNode, scope: Scope, context: Context): Word {
  return expandText(withHomeExpanded(partsOf(node), scope), scope, context);
}

export function expandText(parts: readonly WordPart[], scope: Scope, context: Context): Word {
  return joinWords(joinPieces(expandParts(parts, false, scope, context)));
}

export function applyAssignment(node: Assignment, scope: Scope, context: Context): Scope {
  const { name, value, index, append } = node;
  spendBudget(context, scope.variables.size);
  const words =
    value.type === 'Word'
      ? [expandString(value, scope, context)]
      : value.elements.flatMap((element) => expandWord(element, scope, context));
  if (index) {
    context.reader.walk(index, scope, context);
    return assign(scope, name, undefined);
  }
  if (!append) return assign(scope, name, words);
  const before = lookUp(scope, name) ?? [UNKNOWN_WORD];
  return assign(scope, name, value.type === 'Word' ? joinPieces([...before, ...words]) : [...before, ...words]);
}

function partsOf(node: WordNode): readonly WordPart[] {
  return node.parts ?? [literalPart(node.value, node.text)];
}

function withHomeExpanded(parts: readonly WordPart[], scope: Scope): readonly WordPart[] {
  const [first] = parts;
  if (first?.type !== 'Literal' || !first.text.startsWith('~')) return parts;
  const home = /^~(\/|$)/.test(first.text) ? lookUp(scope, 'HOME')?.[0]?.text : undefined;
  return parts.with(0, literalPart((home ?? UNKNOWN) + first.value.replace(/^[^/]*/, '')));
}

function expandParts(parts: readonly WordPart[], split: boolean, scope: Scope, context: Context): Piece[] {
  return parts.flatMap((part) => {
    const pieces = expandPart(part, split, scope, context);
    for (const piece of pieces) spendBudget(context, piece === 'break' ? 10 : piece.text.length + 1);
    return pieces;
  });
}

function expandPart(part: WordPart, split: boolean, scope: Scope, context: Context): Piece[] {
  switch (part.type) {
    case 'Literal':
    case 'SingleQuoted':
    case 'AnsiCQuoted':
      return [word(part.value)];
    case 'DoubleQuoted':
    case 'LocaleString':
      return part.parts.length === 0 ? [word('')] : expandParts(part.parts, false, scope, context);
    case 'SimpleExpansion':
      return splitIntoFields(variableValue(part.text.slice(1), undefined, scope) ?? [UNKNOWN_WORD], split);
    case 'ParameterExpansion':
      return splitIntoFields(expandParameter(part, scope, oneLevelDeeper(context)), split);
    case 'CommandExpansion': {
      const { text, glob } = captureOutput(part, scope, insideWrapper(context, '$()')).content;
      return splitIntoFields([word(text.trimEnd(), glob)], split);
    }
    case 'ProcessSubstitution': {
      const { text } = captureOutput(part, scope, insideWrapper(context, '$()')).content;
      return [word(`/dev/fd/${text.includes(DOWNLOADED) ? DOWNLOADED : UNKNOWN}`)];
    }
    default:
      context.reader.walk(part, scope, context);
      return [part.type === 'ArithmeticExpansion' ? UNKNOWN_WORD : word(part.text, part.type !== 'BraceExpansion')];
  }
}

function expandParameter(part: ParameterExpansionPart, scope: Scope, context: Context): readonly Word[] {
  const { operation, index } = part;
  if (index) context.reader.walk(index, scope, context);
  const value = part.prefix ? undefined : variableValue(part.parameter, index?.text, scope);
  if (!operation) return value ?? [UNKNOWN_WORD];
  if (operation.type !== 'Default') {
    context.reader.walk(operation, scope, context);
    return [UNKNOWN_WORD];
  }
  const operand = expandString(operation.operand, scope, context);
  const isSet = value?.some(({ text }) => text !== '');
  if (operation.operator.endsWith('?')) return value ?? [UNKNOWN_WORD];
  if (operation.operator.endsWith('+')) return isSet === false ? [word('')] : [operand];
  // The agent's environment is not known, so `${PYTHON:-python3}` is taken to have its default value.
  return value && isSet ? value : [operand.text === '' && !value ? UNKNOWN_WORD : operand];
}

function variableValue(name: string, index: string | undefined, scope: Scope): readonly Word[] | undefined {
  const value = lookUp(scope, name);
  if (!value || name === '@' || index === '@') return value;
  if (name === '*' || index === '*') return [joinWords(value)];
  return /^\d+$/.test(index ?? '0') ? [value[Number(index ?? 0)] ?? word('')] : undefined;
}

function splitIntoFields(values: readonly Word[], split: boolean): Piece[] {
  return values.flatMap((value, index): Piece[] => {
    const pieces = split ? splitAtBlanks(value) : [value];
    return index === 0 ? pieces : ['break', ...pieces];
  });
}

function splitAtBlanks({ text }: Word): Piece[] {
  return (text.match(/[ \t\n]+|[^ \t\n]+/g) ?? []).map((run) =>
    /^[ \t\n]/.test(run) ? 'break' : word(run, /[*?]/.test(run)),
  );
}

function joinPieces(pieces: Piece[]): Word[] {
  const words: Word[] = [];
  let isInWord = false;
  for (const piece of pieces) {
    const last = isInWord && piece !== 'break' ? words.pop() : undefined;
    isInWord = piece !== 'break';
    if (piece === 'break') continue;
    words.push(
      last ? { text: last.text + piece.text, known: last.known && piece.known, glob: last.glob || piece.glob } : piece,
    );
  }
  return words;
}
