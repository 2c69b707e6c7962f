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
import { type Context, captureOutput, insideWrapper, oneLevelDeeper, spendBudget } from './context.ts';
import { expandString, expandWord } from './expand.ts';
import { applyRedirects } from './redirects.ts';
import { assign, distinctScopes, lookUp, type Scope } from './scope.ts';
import { readSimpleCommand, recordCommand } from './simple-command.ts';
import { UNKNOWN_WORD } from './word.ts';

/** Reads every command under a node, and gives the states that the shell may be in afterwards. */
export function walk(node: SyntaxNode, scope: Scope, outer: Context): Scope[] {
  const context = oneLevelDeeper(outer);
  switch (node.type) {
    case 'Script':
      return walkScript(node, scope, context);
    case 'CompoundList':
      return walkInSequence(node.commands, [scope], context);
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
      if (outputs.length > 0) recordCommand({ argv: [], outputs, span: context.locate(node) }, scope, redirected);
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
      return walkLoop([node.clause, node.body], scope, context);
    case 'ArithmeticFor':
      for (const part of [node.initialize, node.test, node.update]) if (part) walk(part, scope, context);
      return walkLoop([node.body], scope, context);
    case 'Function':
      return [defineFunction(node, scope, context)];
    default:
      // Subshells, tests, arithmetic and words do not change the scope, but may contain commands.
      forEachChild(node, (child) =>
        walk(child, scope, child.type === 'Script' ? contextOfNestedScript(child, node, context) : context),
      );
      return [scope];
  }
}

function walkScript(script: ParsedScript, scope: Scope, context: Context): Scope[] {
  const [error] = script.errors ?? [];
  if (!error) return walkInSequence(script.commands, [scope], context);
  context.reader.unreadable.push({
    why: `it does not parse (${error.message})`,
    span: context.locate(script),
    route: context.route,
  });
  return [scope];
}

/** A script in escaped backticks is parsed from a copy, so its positions are not the source's. */
function contextOfNestedScript(script: ParsedScript, parent: SyntaxNode, context: Context): Context {
  return script.source === undefined ? context : { ...context, locate: () => context.locate(parent) };
}

function walkInSequence(nodes: readonly SyntaxNode[], scopes: Scope[], context: Context): Scope[] {
  return nodes.reduce((before, node) => distinctScopes(before.flatMap((scope) => walk(node, scope, context))), scopes);
}

function walkPipeline({ commands }: Pipeline, scope: Scope, context: Context): Scope[] {
  let { stdin } = context;
  for (const command of commands.slice(0, -1)) stdin = captureOutput(command, scope, { ...context, stdin });
  const after = walkInSequence(commands.slice(-1), [scope], { ...context, stdin });
  return commands.length > 1 ? [scope] : after;
}

function walkAndOr({ commands, operators }: AndOr, scope: Scope, context: Context): Scope[] {
  let succeeded = walkInSequence(commands.slice(0, 1), [scope], context);
  let failed = succeeded;
  for (const [index, command] of commands.slice(1).entries()) {
    const isAnd = operators[index] === '&&';
    const after = walkInSequence([command], isAnd ? succeeded : failed, context);
    succeeded = isAnd ? after : distinctScopes([...succeeded, ...after]);
    failed = isAnd ? distinctScopes([...failed, ...after]) : after;
  }
  return distinctScopes([...succeeded, ...failed]);
}

function walkIf(node: If, scope: Scope, context: Context): Scope[] {
  let tested = [scope];
  const outcomes = [node, ...node.elif].flatMap(({ clause, then }) => {
    tested = walkInSequence([clause], tested, context);
    return walkInSequence([then], tested, context);
  });
  return distinctScopes([...outcomes, ...walkInSequence(node.else ? [node.else] : [], tested, context)]);
}

/**
 * In a followed script, only the branches that can match are read, so that `./dev.sh test` is not held for what
 * `./dev.sh deploy` does.
 */
function walkCase({ word, items }: Case, scope: Scope, context: Context): Scope[] {
  const subject = expandString(word, scope, context);
  for (const pattern of items.flatMap((item) => item.pattern)) walk(pattern, scope, context);
  const fallsThrough = items.some(({ terminator }) => terminator === ';&');
  const isBranchKnown =
    context.route.length > 0 && !context.isInLoop && subject.known && !subject.glob && !fallsThrough;
  const possible = items.filter(
    ({ pattern }) => !isBranchKnown || pattern.some(({ text }) => text === subject.text || !/^[\w:.-]+$/.test(text)),
  );
  return distinctScopes([scope, ...possible.flatMap(({ body }) => walk(body, scope, context))]);
}

function walkFor({ name, wordlist, body }: For | Select, scope: Scope, context: Context): Scope[] {
  const values = wordlist?.flatMap((item) => expandWord(item, scope, context)) ?? lookUp(scope, '@') ?? [];
  let scopes = [scope];
  for (const value of values.length > 0 ? values : [UNKNOWN_WORD]) {
    const entering = scopes.map((each) => assign(each, name.value, [value]));
    scopes = walkInSequence([body], entering, context);
  }
  return scopes;
}

/** Reads a loop twice, so that the second pass sees what the first one assigned. */
function walkLoop(nodes: SyntaxNode[], scope: Scope, outer: Context): Scope[] {
  const context = { ...outer, isInLoop: true };
  const changed = walkInSequence(nodes, [scope], context).filter((each) => each !== scope);
  return distinctScopes([scope, ...changed, ...walkInSequence(nodes, changed.slice(0, 1), context)]);
}

function defineFunction({ name, body }: FunctionNode, scope: Scope, context: Context): Scope {
  spendBudget(context, scope.functions.size);
  // An agent's shell may outlive this command, so a function's body is judged even if it is not called here.
  if (context.route.length === 0)
    context.reader.uncalledFunctions.set(body, () =>
      walk(body, assign(scope, '@', undefined), insideWrapper(context, name.value)),
    );
  return { ...scope, functions: new Map(scope.functions).set(name.value, { body, locate: context.locate }) };
}
