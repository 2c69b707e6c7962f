import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from './rig/tools.ts';

/** A file may import from its own layer and from those after it. */
const LAYERS = [
  ['src/main.ts', 'src/launcher.ts'],
  ['src/demo'],
  ['src/clients/cli'],
  ['src/clients/console/run.ts'],
  ['screens'],
  ['src/clients/console'],
  ['src/clients/commands'],
  ['src/clients/web'],
  ['src/clients/mcp'],
  ['src/clients/common'],
  ['src/hub/server'],
  ['src/hub/health'],
  ['src/hub/links'],
  ['src/hub/teamwork'],
  ['src/hub/workspace'],
  ['src/hub/mail'],
  ['src/hub/approvals'],
  ['src/hub/agents'],
  ['src/hub/store'],
  ['src/panes'],
  ['src/policy'],
  ['src/settings'],
  ['src/api', 'themes'],
  ['src/lib', 'package.json'],
];

// Static, type-only and lazy imports, and `import('…').Type`.
const IMPORT = /^(?:import|export) (?:[^;]*?from )?'([^']+)'|\bimport\('([^']+)'\)/gm;

const filesIn = (folder) => readdirSync(join(PROJECT, folder), { recursive: true }).map((path) => join(folder, path));
const foldersIn = (folder) =>
  readdirSync(join(PROJECT, folder), { withFileTypes: true }).flatMap((each) => (each.isDirectory() ? each.name : []));
const isIn = (path, ...places) => places.some((place) => path === place || path.startsWith(`${place}/`));
const layerOf = (path) => LAYERS.findIndex((places) => isIn(path, ...places));

const sources = ['src', 'screens', 'themes'].flatMap(filesIn).filter((file) => /\.tsx?$/.test(file));
const imports = sources.flatMap((from) =>
  [...readFileSync(join(PROJECT, from), 'utf8').matchAll(IMPORT)].map(([text, fixed, lazy]) => {
    const target = fixed ?? lazy;
    const isLocal = target.startsWith('.');
    return { from, to: isLocal ? join(dirname(from), target) : target, isLocal, text };
  }),
);
const localImports = imports.filter(({ isLocal }) => isLocal);
const describeAll = (found) => found.map(({ from, to }) => `${from} → ${to}`);

test('the scan finds plain, type-only and lazy imports', () => {
  for (const start of ['import {', 'import type', 'import('])
    expect(localImports.some(({ text }) => text.startsWith(start))).toBe(true);
});

test('src has at most eight folders, and every source file is in a layer', () => {
  expect(foldersIn('src').length).toBeLessThanOrEqual(8);
  expect(sources.filter((file) => layerOf(file) === -1)).toEqual([]);
});

test('imports go down the layers', () => {
  expect(describeAll(localImports.filter(({ from, to }) => layerOf(to) < layerOf(from)))).toEqual([]);
});

test.each([
  // `colab doctor`, `backup` and `restore` must work on a store that no hub can open.
  { place: 'src/hub/health', users: ['src/hub', 'src/clients/commands/entries/standalone'] },
  { place: 'src/hub', except: 'src/hub/health', users: ['src/hub', 'src/main.ts'] },
  { place: 'src/panes', users: ['src/panes', 'src/hub/agents'] },
  { place: 'src/policy', users: ['src/policy', 'src/hub', 'src/clients/commands/entries/standalone'] },
  {
    place: 'src/settings',
    users: [
      'src/settings',
      'src/policy',
      'src/hub',
      ...['commands', 'common', 'web'].map((name) => `src/clients/${name}`),
    ],
  },
  { place: 'ink', users: ['src/clients/console', 'screens'] },
  { place: 'react', users: ['src/clients/console', 'screens'] },
])('$place is imported only by $users', ({ place, except = '', users }) => {
  const uses = imports.filter(({ to }) => isIn(to, place) && !isIn(to, except));
  expect(uses).not.toEqual([]);
  expect(describeAll(uses.filter(({ from }) => !isIn(from, ...users)))).toEqual([]);
});

test('no folder imports a sibling that imports it', () => {
  const crossings = localImports.flatMap(({ from, to }) => {
    const [a, b] = [dirname(from).split('/'), dirname(to).split('/')];
    const depth = a.findIndex((name, index) => name !== b[index]);
    if (depth === -1 || depth === b.length) return [];
    const [source, target] = [a, b].map((names) => names.slice(0, depth + 1).join('/'));
    return [{ from, to, forth: `${source} ${target}`, back: `${target} ${source}` }];
  });
  const directions = new Set(crossings.map(({ forth }) => forth));
  // The console's widgets, keys and dialogs are one program around one store.
  const mutual = crossings.filter(
    ({ from, back }) => directions.has(back) && !isIn(from, 'src/clients/console', 'screens'),
  );
  expect(describeAll(mutual)).toEqual([]);
});

test('test/ mirrors src/, apart from the tests of the whole program', () => {
  const whole = ['e2e', 'real', 'bench', 'build', 'docs', 'rig', 'screens'].map((name) => `test/${name}`);
  const tests = filesIn('test').filter((file) => /\.test\.tsx?$/.test(file) && !isIn(file, ...whole));
  expect(tests.filter((file) => !existsSync(join(PROJECT, dirname(file).replace('test', 'src'))))).toEqual([]);
});
