import {
  type AndOr,
  type Case,
  type For,
  type Function as FunctionNode,
  forEachChild,
  type If,
  type ParsedScript,
  type Pipeline,
  type Select,
  type SyntaxNode,
} from 'unbash';
import { type Context, capture, deeper, spend, through } from './context.ts';
import { expandString, expandWord } from './expand.ts';
import { applyRedirects } from './redirects.ts';
import { alternatives, assign, lookUp, type Scope } from './scope.ts';
import { readSimpleCommand, record } from './simple-command.ts';
import { UNKNOWN_WORD } from './word.ts';

/** Reads every command under a node, and gives the states that the shell may be in afterwards. */
export function walk(node: SyntaxNode, scope: Scope, outer: Context): Scope[] {
  const context = deeper(outer);
  switch (node.type) {
    case 'Script':
      return walkScript(node, scope, context);
    case 'CompoundList':
      return inSequence(node.commands, [scope], context);
    case 'Statement': {
      const after = walk(node.command, scope, context);
      return node.background ? [scope] : after;
    }
    case 'Command':
      return readSimpleCommand(node, scope, context);
    case 'Pipeline':
      return walkPipeline(node, scope, context);
    case 'AndOr':
      return walkAndOr(node, scope, context);
    case 'BraceGroup':
      return walk(node.body, scope, context);
    case 'Redirected': {
      const { context: redirected, outputs } = applyRedirects(node.redirects, scope, context);
      if (outputs.length > 0) record({ argv: [], outputs, span: context.locate(node) }, scope, redirected);
      return walk(node.command, scope, redirected);
    }
    case 'If':
      return walkIf(node, scope, context);
    case 'Case':
      return walkCase(node, scope, context);
    case 'For':
    case 'Select':
      return walkFor(node, scope, context);
    case 'While':
      return repeat([node.clause, node.body], scope, context);
    case 'ArithmeticFor':
      for (const part of [node.initialize, node.test, node.update]) if (part) walk(part, scope, context);
      return repeat([node.body], scope, context);
    case 'Function':
      return [define(node, scope, context)];
    default:
      // Subshells, tests, arithmetic and words change nothing outside, but may hold commands.
      forEachChild(node, (child) =>
        walk(child, scope, child.type === 'Script' ? nested(child, node, context) : context),
      );
      return [scope];
  }
}

function walkScript(script: ParsedScript, scope: Scope, context: Context): Scope[] {
  const [error] = script.errors ?? [];
  if (!error) return inSequence(script.commands, [scope], context);
  context.reader.unreadable.push({
    why: `it does not parse (${error.message})`,
    span: context.locate(script),
    route: context.route,
  });
  return [scope];
}

/** A script in escaped backticks is parsed from a copy, so its positions are not the source's. */
function nested(script: ParsedScript, parent: SyntaxNode, context: Context): Context {
  return script.source === undefined ? context : { ...context, locate: () => context.locate(parent) };
}

function inSequence(nodes: readonly SyntaxNode[], scopes: Scope[], context: Context): Scope[] {
  return nodes.reduce((before, node) => alternatives(before.flatMap((scope) => walk(node, scope, context))), scopes);
}

function walkPipeline({ commands }: Pipeline, scope: Scope, context: Context): Scope[] {
  let { stdin } = context;
  for (const command of commands.slice(0, -1)) stdin = capture(command, scope, { ...context, stdin });
  const after = inSequence(commands.slice(-1), [scope], { ...context, stdin });
  return commands.length > 1 ? [scope] : after;
}

function walkAndOr({ commands, operators }: AndOr, scope: Scope, context: Context): Scope[] {
  let succeeded = inSequence(commands.slice(0, 1), [scope], context);
  let failed = succeeded;
  for (const [index, command] of commands.slice(1).entries()) {
    const isAnd = operators[index] === '&&';
    const after = inSequence([command], isAnd ? succeeded : failed, context);
    succeeded = isAnd ? after : alternatives([...succeeded, ...after]);
    failed = isAnd ? alternatives([...failed, ...after]) : after;
  }
  return alternatives([...succeeded, ...failed]);
}

function walkIf(node: If, scope: Scope, context: Context): Scope[] {
  let tested = [scope];
  const outcomes = [node, ...node.elif].flatMap(({ clause, then }) => {
    tested = inSequence([clause], tested, context);
    return inSequence([then], tested, context);
  });
  return alternatives([...outcomes, ...inSequence(node.else ? [node.else] : [], tested, context)]);
}

/** A script often picks its task by an argument, and `./dev.sh test` should not answer for `./dev.sh deploy`. */
function walkCase({ word, items }: Case, scope: Scope, context: Context): Scope[] {
  const subject = expandString(word, scope, context);
  for (const pattern of items.flatMap((item) => item.pattern)) walk(pattern, scope, context);
  const fallsThrough = items.some(({ terminator }) => terminator === ';&');
  const decided = context.route.length > 0 && !context.looping && subject.known && !subject.glob && !fallsThrough;
  const possible = items.filter(
    ({ pattern }) => !decided || pattern.some(({ text }) => text === subject.text || !/^[\w:.-]+$/.test(text)),
  );
  return alternatives([scope, ...possible.flatMap(({ body }) => walk(body, scope, context))]);
}

function walkFor({ name, wordlist, body }: For | Select, scope: Scope, context: Context): Scope[] {
  const values = wordlist?.flatMap((item) => expandWord(item, scope, context)) ?? lookUp(scope, '@') ?? [];
  let scopes = [scope];
  for (const value of values.length > 0 ? values : [UNKNOWN_WORD]) {
    const entering = scopes.map((each) => assign(each, name.value, [value]));
    scopes = inSequence([body], entering, context);
  }
  return scopes;
}

/** A second pass sees what the first one assigned. */
function repeat(nodes: SyntaxNode[], scope: Scope, outer: Context): Scope[] {
  const context = { ...outer, looping: true };
  const changed = inSequence(nodes, [scope], context).filter((each) => each !== scope);
  return alternatives([scope, ...changed, ...inSequence(nodes, changed.slice(0, 1), context)]);
}

function define({ name, body }: FunctionNode, scope: Scope, context: Context): Scope {
  spend(context, scope.functions.size);
  // An agent's shell may outlive this command, so a function that is not called here still counts.
  if (context.route.length === 0)
    context.reader.uncalled.set(body, () => walk(body, assign(scope, '@', undefined), through(context, name.value)));
  return { ...scope, functions: new Map(scope.functions).set(name.value, { body, locate: context.locate }) };
}
