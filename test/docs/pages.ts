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
