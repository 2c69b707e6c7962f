import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../rig/tools.ts';

/** The README and every page under docs/, as paths from the project's root. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
].toSorted();

export const readPage = (page) => readFileSync(join(PROJECT, page), 'utf8');

const CODE_BLOCK = /^```(\w*)\n(.*?)^```$/gms;

/** A page without its code blocks. */
export const proseOf = (page) => readPage(page).replace(CODE_BLOCK, '');

/** The text of a page's code blocks in one language. */
export const codeBlocksIn = (page, language) =>
  [...readPage(page).matchAll(CODE_BLOCK)].flatMap(([, written, text]) => (written === language ? [text] : []));
