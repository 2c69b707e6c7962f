import { homedir, tmpdir } from 'node:os';
import type { SyntaxNode } from 'unbash';
import type { Locate } from './model.ts';
import { resolvePath, UNKNOWN, type Word, word } from './word.ts';

const MAX_SCOPES = 12;

/** One state that the shell might be in. A scope is never changed, so each side of a branch can go on from it. */
export interface Scope {
  cwd: string;
  /** Every value is a list, like a shell array, and `@` holds the arguments. A variable that is absent is unknown. */
  variables: ReadonlyMap<string, readonly Word[]>;
  functions: ReadonlyMap<string, { body: SyntaxNode; locate: Locate }>;
}

export function startingScope(cwd: string): Scope {
  const variables = new Map([
    ['HOME', [word(homedir())]],
    ['TMPDIR', [word(tmpdir())]],
    ['SHELL', [word('sh')]],
    ['BASH', [word('bash')]],
  ]);
  return { cwd, variables, functions: new Map() };
}

export function lookUp(scope: Scope, name: string): readonly Word[] | undefined {
  if (name === 'PWD') return [word(scope.cwd)];
  if (name === '*') return scope.variables.get('@');
  if (/^[1-9]\d*$/.test(name)) return scope.variables.get('@')?.slice(Number(name) - 1, Number(name));
  return scope.variables.get(name);
}

/** With no value, the variable becomes unknown. */
export function assign(scope: Scope, name: string, value: readonly Word[] | undefined): Scope {
  const kept = value?.length === 1 && value[0]?.text === UNKNOWN && name !== '@' ? undefined : value;
  if (sameValue(scope.variables.get(name), kept)) return scope;
  const variables = new Map(scope.variables);
  if (kept) variables.set(name, kept);
  else variables.delete(name);
  return { ...scope, variables };
}

export function changeDirectory(scope: Scope, path: string): Scope {
  return { ...assign(scope, 'OLDPWD', [word(scope.cwd)]), cwd: resolvePath(scope.cwd, path) };
}

/**
 * Drops repeated scopes. Past a limit they are merged into one per directory, with only the variables that all agree
 * on.
 */
export function distinctScopes(scopes: Scope[]): Scope[] {
  if (scopes.length < 2) return scopes;
  const distinct = [...new Set(scopes)];
  if (distinct.length <= MAX_SCOPES) return distinct;
  const directories = [...new Set(distinct.map(({ cwd }) => cwd))];
  const common = distinct.reduce(commonScope);
  return (directories.length > MAX_SCOPES ? [UNKNOWN] : directories).map((cwd) => ({ ...common, cwd }));
}

function commonScope(a: Scope, b: Scope): Scope {
  const variables = new Map([...a.variables].filter(([name, value]) => sameValue(value, b.variables.get(name))));
  return { cwd: a.cwd, variables, functions: new Map([...a.functions, ...b.functions]) };
}

function sameValue(a: readonly Word[] | undefined, b: readonly Word[] | undefined): boolean {
  if (a === b || !a || !b) return a === b;
  return a.length === b.length && a.every(({ text, glob }, index) => text === b[index]?.text && glob === b[index].glob);
}
