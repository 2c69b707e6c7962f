import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../rig/tools.ts';
import { PAGES, readPage } from './pages.ts';

test('every page is in the README or the reference index, and every link between pages leads somewhere', () => {
  const targetsOf = (page) =>
    [...readPage(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => join(dirname(page), target));
  expect(PAGES.flatMap(targetsOf).filter((to) => !existsSync(join(PROJECT, to)))).toEqual([]);
  const listed = ['README.md', ...targetsOf('README.md'), ...targetsOf('docs/reference.md')];
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});
