import type { DecodedText } from '../../../lib/text/decode.ts';
import { readRules } from '../../../settings/files/rules-file.ts';
import { RULES_FILE } from '../../../settings/paths.ts';
import { MEMORY_FILE, readForAgents, SCRATCHPAD_FILE } from './files.ts';
import type { Section } from './fit-sections.ts';

/** A file that every agent is given. */
export interface BriefingFile extends Omit<Section, 'text'> {
  read(root: string): DecodedText;
}

export const BRIEFING_FILES: BriefingFile[] = [
  { path: RULES_FILE, heading: "The project's rules", keep: 'start', read: readRules },
  {
    path: MEMORY_FILE.path,
    heading: "The project's decisions",
    keep: 'end',
    read: (root) => readForAgents(root, MEMORY_FILE),
  },
  {
    path: SCRATCHPAD_FILE.path,
    heading: 'Open topics',
    keep: 'end',
    read: (root) => readForAgents(root, SCRATCHPAD_FILE),
  },
];
