import type { Reading } from '../../../lib/text/decode.ts';
import { readRules } from '../../../settings/files/rules-file.ts';
import { RULES_FILE } from '../../../settings/paths.ts';
import { MEMORY, readForAgents, SCRATCHPAD } from './files.ts';
import type { Part } from './fit-sections.ts';

/** A file that every agent is given. */
export interface Source extends Omit<Part, 'text'> {
  read(root: string): Reading;
}

export const SOURCES: Source[] = [
  { path: RULES_FILE, heading: "The project's rules", keep: 'start', read: readRules },
  { path: MEMORY.path, heading: "The project's decisions", keep: 'end', read: (root) => readForAgents(root, MEMORY) },
  { path: SCRATCHPAD.path, heading: 'Open topics', keep: 'end', read: (root) => readForAgents(root, SCRATCHPAD) },
];
