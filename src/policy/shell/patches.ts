import type { Input } from './model.ts';
import { contentOf } from './output.ts';
import { type Word, word } from './word.ts';

// Both header lines are required, since a removed line can start with dashes too.
const UNIFIED_DIFF_HEADER = /^--- ([^\t\n]+).*\n\+\+\+ ([^\t\n]+)|^rename from (.+)\nrename to (.+)/gm;
const APPLY_PATCH_HEADER = /^\s*\*\*\* (?:Add File|Update File|Delete File|Move to):[ \t]*(.+?)\s*$/gm;

/** The files that a patch in the format of `apply_patch` changes. */
export function applyPatchPaths(patch: string): string[] {
  return [...patch.matchAll(APPLY_PATCH_HEADER)].flatMap(([, path]) => path ?? []);
}

/** The files that a unified diff changes, when its text is part of the command. */
export function unifiedDiffPaths(stdin: Input): Word[] {
  const paths = [...contentOf(stdin).text.matchAll(UNIFIED_DIFF_HEADER)].flatMap((match) =>
    match.slice(1).filter(Boolean),
  );
  return [...new Set(paths.map((path) => path.replace(/^[ab]\//, '')))].map((path) => word(path));
}
