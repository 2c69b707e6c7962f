import { type FileMention, parseMentions } from '../../../api/mentions.ts';
import { isTopic } from '../messages/topics.ts';
import type { Directory } from './directory.ts';
import { isRepositoryFile } from './file-mentions.ts';
import type { SearchFolders } from './locate-file.ts';

export interface Address {
  names: string[];
  /** The text opens with the names, rather than mentioning them in passing. */
  isLeading: boolean;
  files: FileMention[];
}

const LINE_RANGE = /:(\d+)(?:-(\d+))?$/;

/** Whom a message's text is for, and which files go with it. */
export function readAddress(
  { body, files }: { body: string; files: string[] },
  folders: SearchFolders,
  directory: Directory,
): Address {
  const mentions = parseMentions(body);
  // @Makefile is a file unless somebody has that name.
  const bareFiles = [...mentions.leading, ...mentions.elsewhere]
    .filter((name) => !directory.lookUp(name))
    .map((name) => spelledAsIn(body, name))
    .filter((path) => isRepositoryFile(path, folders));
  const isName = (name: string): boolean => !bareFiles.some((path) => path.toLowerCase() === name);
  const firstWord = /^\s*(#\S{1,100})\s/.exec(body)?.[1]?.toLowerCase() ?? '';
  // A first word counts as a topic only if someone has joined it, so "#include <x>" is plain text.
  const topic = isTopic(firstWord) && directory.lookUp(firstWord)?.length ? [firstWord] : [];
  const leading = [...topic, ...mentions.leading.filter(isName)];
  return {
    names: leading.length > 0 ? leading : mentions.elsewhere.filter(isName),
    isLeading: leading.length > 0,
    files: [
      ...mentions.files,
      ...bareFiles.map((path) => ({ raw: `@${path}`, path, certain: false })),
      ...files.map(parseFileReference),
    ],
  };
}

// Names are matched in lower case, but a file's name is not.
function spelledAsIn(body: string, name: string): string {
  return new RegExp(`@(${name})(?![\\w-])`, 'i').exec(body)?.[1] ?? name;
}

function parseFileReference(raw: string): FileMention {
  const [, start, end = start] = LINE_RANGE.exec(raw) ?? [];
  return {
    raw,
    path: raw.replace(LINE_RANGE, ''),
    certain: true,
    ...(start && { range: { start: Number(start), end: Number(end) } }),
  };
}
