import { shellQuote } from '../../../lib/system/programs.ts';
import { UNKNOWN } from '../word.ts';
import { cmdletAsBash } from './cmdlets.ts';
import { type Part, parsePowerShell, type Statement, type Token } from './parse.ts';

const KEYWORD =
  /^(if|elseif|else|switch|for|foreach|while|do|until|try|catch|finally|trap|function|filter|param|begin|process|end)$/i;
const ASSIGNMENT = /^(.*?)([-+*/]?=)(.*)/s;
const REDIRECT = /^[\d*]?>(>|&\d)?$/;
/** Calls into .NET that change files or start programs. */
const METHOD_WITH_EFFECTS =
  /(\.|::)(delete|moveto|copyto|create\w*|write(all\w+)?|appendall\w+|start|kill|invoke\w*|download\w+)$|::(move|copy|replace|open\w*)$/i;

/**
 * Translates PowerShell into Bash that runs the same programs and changes the same files, so that one set of rules
 * judges both languages.
 */
export function powerShellAsBash(source: string): string {
  return statementsAsBash(parsePowerShell(source));
}

function statementsAsBash(statements: Statement[]): string {
  const separators = statements.map(({ piped }, index) => (piped && index < statements.length - 1 ? ' | ' : '\n'));
  return statements.map(({ tokens }, index) => `${statementAsBash(tokens)}${separators[index]}`).join('') || ':\n';
}

function statementAsBash(tokens: Token[]): string {
  const assignment = assignmentAsBash(tokens);
  if (assignment) return assignment;
  const { words, redirects } = withoutRedirects(tokens);
  return `{ ${commandAsBash(words)}\n}${redirects}`;
}

function commandAsBash(tokens: Token[]): string {
  const [head = [], ...rest] = tokens;
  const name = bareText(head);
  if (/^(return|throw|exit)$/i.test(name)) return commandAsBash(rest);
  if (head[0]?.kind === 'variable' && /^in$/i.test(bareText(rest[0]))) return commandAsBash(rest.slice(1));
  if (name === '&' || name === '.') return isBlock(rest[0]?.[0]) ? expressionAsBash(rest) : invocationAsBash(rest);
  const isProgram = head[0]?.kind === 'bare' && !KEYWORD.test(head[0].text) && !/^[[!+@?-]/.test(head[0].text);
  return isProgram ? invocationAsBash(tokens) : expressionAsBash(tokens);
}

function bareText([part, more]: Token = []): string {
  return part?.kind === 'bare' && !more ? part.text : '';
}

function isBlock(part: Part | undefined): boolean {
  return part?.kind === 'group' && part.bracket === '{';
}

function invocationAsBash(tokens: Token[]): string {
  const [program = ':', ...words] = tokens.map(tokenAsBash);
  return cmdletAsBash(program, words) ?? [program.replaceAll('\\', '/'), ...words].join(' ');
}

/** A lone value is printed. In any other expression, only the statements in brackets can run a command. */
function expressionAsBash(tokens: Token[]): string {
  const [first = []] = tokens;
  if (tokens.length === 1 && first.every(({ kind }) => kind === 'quoted' || kind === 'variable'))
    return `echo ${tokenAsBash(first)}`;
  const blocks = tokens.flat().flatMap((part) => (part.kind === 'group' ? [groupAsBash(part)] : []));
  const value = tokens.some(callsMethodWithEffects) ? UNKNOWN : `echo ${UNKNOWN}`;
  return [...blocks.map((block) => `if test ${UNKNOWN}; then ${block}fi`), value].join('\n');
}

function callsMethodWithEffects(token: Token): boolean {
  return token.some(
    (part, index) => part.kind === 'bare' && token[index + 1]?.kind === 'group' && METHOD_WITH_EFFECTS.test(part.text),
  );
}

/** Translates `$a = …`, with or without blanks, and an assignment to a typed variable or a property. */
function assignmentAsBash(tokens: Token[]): string | undefined {
  const [head = []] = tokens;
  const isAssignable = head[0]?.kind === 'variable' || (head[0]?.kind === 'bare' && head[0].text.startsWith('['));
  const sides = isAssignable ? splitAssignment(tokens) : undefined;
  if (!sides) return undefined;
  const last = sides.target.at(-1);
  const variable = last?.kind === 'variable' ? variableName(last.text) : 'property';
  return `${variable}="$( ${statementAsBash(sides.value)})"${sides.sign === '=' ? '' : UNKNOWN}`;
}

/** Splits at an `=` that is in the first token or starts the second. */
function splitAssignment([head = [], ...rest]: Token[]): { target: Token; sign: string; value: Token[] } | undefined {
  const isAttached = head.some((part) => part.kind === 'bare' && part.text.includes('='));
  const token = isAttached ? head : (rest[0] ?? []);
  const at = isAttached ? head.findIndex((part) => part.kind === 'bare' && part.text.includes('=')) : 0;
  const part = token[at];
  const [, before, sign, after] = (part?.kind === 'bare' && ASSIGNMENT.exec(part.text)) || [];
  if (!sign || (before && !isAttached)) return undefined;
  const bare = (text = ''): Token => (text ? [{ kind: 'bare', text }] : []);
  const value = [[...bare(after), ...token.slice(at + 1)], ...rest.slice(isAttached ? 0 : 1)];
  const target = isAttached ? [...head.slice(0, at), ...bare(before)] : head;
  return { target, sign, value: value.filter((each) => each.length > 0) };
}

/** In a hash table, the value after each key is a statement. */
function groupAsBash({ bracket, statements }: Extract<Part, { kind: 'group' }>): string {
  if (bracket !== '@{') return statementsAsBash(statements);
  return statementsAsBash(
    statements.map((entry) => ({ ...entry, tokens: splitAssignment(entry.tokens)?.value ?? entry.tokens })),
  );
}

function withoutRedirects(tokens: Token[]): { words: Token[]; redirects: string } {
  const operatorAt = (index: number): string | undefined => {
    const [part] = tokens[index] ?? [];
    return part?.kind === 'bare' && REDIRECT.test(part.text) ? part.text : undefined;
  };
  const isTarget = (index: number): boolean => operatorAt(index - 1)?.endsWith('>') ?? false;
  const targets = tokens.filter((_, index) => isTarget(index)).map(tokenAsBash);
  return {
    words: tokens.filter((_, index) => !isTarget(index) && !operatorAt(index)),
    redirects: targets.map((target) => ` > ${target === 'null' ? '/dev/null' : target.replaceAll('\\', '/')}`).join(''),
  };
}

function tokenAsBash(token: Token): string {
  if (bareText(token) === ',') return ',';
  if (callsMethodWithEffects(token)) return `"$(${expressionAsBash([token])})"`;
  return token.map(partAsBash).join('');
}

function partAsBash(part: Part): string {
  if (part.kind === 'group') return `"$( ${groupAsBash(part)})"`;
  if (part.kind === 'variable')
    return /^(true|false|null)$/i.test(part.text) ? part.text.toLowerCase() : `"\${${variableName(part.text)}}"`;
  // A cmdlet expands wildcards even in quotes.
  return part.text.replace(/[^*?]+/g, (text) =>
    part.kind === 'bare' && /^~[\w/.-]*$/.test(text) ? text : shellQuote(text),
  );
}

function variableName(name: string): string {
  if (/^(home|pwd)$/i.test(name)) return name.toUpperCase();
  return (/^env:(\w+)$/i.exec(name)?.[1] ?? `ps_${name.toLowerCase()}`).replace(/\W|^\d/g, '_');
}
