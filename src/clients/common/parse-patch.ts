import { unquoteGitPath } from '../../lib/text/git-names.ts';

export interface PatchLine {
  sign: '+' | '-' | ' ';
  text: string;
  /** Its number before the change and after; a removed line has only the first, an added one the second. */
  before?: number;
  after?: number;
}

export interface FilePatch {
  path: string;
  /** What the header says besides the path: a rename, a mode, that it is binary. */
  notes: string[];
  hunks: Array<{ heading: string; lines: PatchLine[] }>;
}

const NOTE = /^(new file|deleted file|old mode|new mode|rename from|Binary files)/;

/** Reads git's own patch format, whose renames, binary files and quoted names the diff libraries drop. */
export function parsePatch(patch: string): FilePatch[] {
  return patch
    .split(/(?<=^|\n)(?=diff --git )/)
    .filter((part) => part.startsWith('diff --git '))
    .map(parseFile);
}

function parseFile(text: string): FilePatch {
  const [header = '', ...hunks] = text.split(/(?<=\n)(?=@@ -)/);
  const [first = '', ...lines] = header.split('\n');
  const names = first.slice('diff --git '.length);
  const renamed = lines.find((line) => line.startsWith('rename to '))?.slice('rename to '.length);
  // Unless the file was renamed, the `diff --git` line holds the same name twice.
  const path =
    renamed === undefined
      ? unquoteGitPath(names.slice((names.length + 1) / 2)).slice('b/'.length)
      : unquoteGitPath(renamed);
  const notes = lines.filter((line) => NOTE.test(line)).map((line) => line.replace(/ mode 100644$/, ''));
  return {
    path,
    notes: lines.includes('GIT binary patch') ? [...notes, 'binary'] : notes,
    hunks: hunks.map(parseHunk),
  };
}

function parseHunk(text: string): FilePatch['hunks'][number] {
  const [heading = '', ...rest] = text.split('\n');
  let [before = 0, after = 0] = [/-(\d+)/, /\+(\d+)/].map((number) => Number(number.exec(heading)?.[1]));
  const lines = rest.flatMap((line): PatchLine[] => {
    const [sign, content] = [line[0], line.slice(1).replace(/\r$/, '')];
    if (sign === '+') return [{ sign, text: content, after: after++ }];
    if (sign === '-') return [{ sign, text: content, before: before++ }];
    return sign === ' ' ? [{ sign, text: content, before: before++, after: after++ }] : [];
  });
  return { heading, lines };
}
