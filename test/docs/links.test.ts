import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PROJECT } from '../rig/tools.ts';
import { PAGES, proseOf, readPage } from './pages.ts';

/** Paths that belong to the sample repository of the examples, and not to colab. */
const SAMPLE_PATH = /^src\/(a\.ts|add\.js|cart\.js)$/;

test.each(PAGES)('every relative link in %s leads to a file, and to a heading if it names one', (page) => {
  const broken = linksIn(page).filter(
    ({ file, anchor }) => !existsSync(join(PROJECT, file)) || (anchor && !anchorsIn(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test.each(PAGES)("every path into colab's own source that %s names exists", (page) => {
  const paths = readPage(page).match(/(?<=`|--config )(?:src|test|screens|scripts|themes)\/[\w./-]*(?=[`\s])/g) ?? [];
  const isPlaceholder = (path) => SAMPLE_PATH.test(path) || path.includes('NAME');
  expect(paths.filter((path) => !isPlaceholder(path) && !existsSync(join(PROJECT, path)))).toEqual([]);
});

test("every page is listed in the README or in the reference's index", () => {
  const listed = ['README.md', 'docs/reference.md'].flatMap(linksIn).map(({ file }) => file);
  expect(PAGES.filter((page) => page !== 'README.md' && !listed.includes(page))).toEqual([]);
});

test('each page of the guide leads to the next', () => {
  const guide = PAGES.filter((page) => page.startsWith('docs/guide/'));
  expect(guide.length).toBeGreaterThan(1);
  for (const [index, next] of guide.slice(1).entries())
    expect(linksIn(guide[index]).map(({ file }) => file)).toContain(next);
});

function linksIn(page) {
  return [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
    file: target ? join(dirname(page), target) : page,
    anchor,
  }));
}

/** The anchors that GitHub gives a page: one for each heading, and any that are written as HTML. */
function anchorsIn(page) {
  const slugOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-');
  return [...proseOf(page).matchAll(/^#+ (.*)$|<a id="(.*?)">/gm)].map(([, heading, id]) => id ?? slugOf(heading));
}
