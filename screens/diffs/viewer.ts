import { diffWordsWithSpace } from 'diff';
import type { FilePatch, PatchLine } from '../../src/clients/common/parse-patch.ts';
import { highlight } from '../../src/clients/console/text/highlight.ts';
import type { Theme } from '../../themes/theme.ts';
import { fit, type Line, span, wrapHard } from '../kit/text.ts';

const MAX_LINES = 5000;
const MAX_LINE_LENGTH = 2000;
const MAX_WORD_EDITS = 30;

export interface ViewerRow {
  line: Line;
  /** The line of the patch that the row shows all or part of. */
  source?: PatchLine & { path: string };
}

type Range = [start: number, end: number];

/** A patch with line numbers, syntax colour and the changed words marked. */
export function viewerRows(files: FilePatch[], theme: Theme, width: number): ViewerRow[] {
  const rows: ViewerRow[] = [];
  const muted = { fg: theme.muted };
  let linesLeft = MAX_LINES;
  for (const { path, notes, hunks } of files) {
    if (rows.length > 0) rows.push({ line: [] });
    rows.push({ line: [span(path, { bold: true }), span(notes.length > 0 ? `  ${notes.join(', ')}` : '', muted)] });
    for (const { heading, lines } of hunks) {
      rows.push({ line: [span(heading, muted)] }, ...hunkRows(lines.slice(0, linesLeft), path, theme, width));
      linesLeft -= lines.length;
      if (linesLeft < 0)
        return [
          ...rows,
          { line: [span('The rest is in the copied patch, and in "colab diff".', { fg: theme.warning })] },
        ];
    }
  }
  return rows;
}

function hunkRows(lines: PatchLine[], path: string, theme: Theme, width: number): ViewerRow[] {
  const colored = highlight(lines.map(({ text }) => text.slice(0, MAX_LINE_LENGTH)).join('\n'), path, theme);
  const changed = changedWords(lines);
  const digits = Math.max(
    3,
    String(Math.max(...lines.map(({ before = 0, after = 0 }) => Math.max(before, after)))).length,
  );
  return lines.flatMap((source, index) => {
    const { sign, before, after } = source;
    const [fg, bg, wordBg] = {
      '+': [theme.added, theme.addedLine, theme.addedWord],
      '-': [theme.removed, theme.removedLine, theme.removedWord],
      ' ': [],
    }[sign];
    const numbers = [before, after].map((number) => String(number ?? '').padStart(digits)).join(' ');
    const code = [
      ...markRanges(
        (colored[index] ?? []).map((part) => ({ fg: bg && theme.onSelection, ...part, bg })),
        changed.get(source) ?? [],
        wordBg,
      ),
      span(source.text.length > MAX_LINE_LENGTH ? '…' : ''),
    ];
    return wrapHard(code, width - numbers.length - 3).map((part, row) => ({
      line: fit(
        [
          span(row === 0 ? numbers : ' '.repeat(numbers.length), { fg: theme.muted }),
          span(' '),
          span(`${row === 0 ? sign : ' '} `, { fg, bg }),
          ...part,
        ],
        width,
        { bg },
      ),
      source: { ...source, path },
    }));
  });
}

/** Pairs each removed line with the added line in its place. */
function changedWords(lines: PatchLine[]): Map<PatchLine, Range[]> {
  const ranges = new Map<PatchLine, Range[]>();
  const signs = lines.map(({ sign }) => sign).join('');
  for (const { index, 1: removed = '', 2: added = '' } of signs.matchAll(/(?<!-)(-+)(\++)/g)) {
    for (let pair = 0; pair < Math.min(removed.length, added.length); pair++) {
      const [old, fresh] = [lines[index + pair], lines[index + removed.length + pair]];
      if (!old || !fresh) continue;
      const parts =
        diffWordsWithSpace(old.text.slice(0, MAX_LINE_LENGTH), fresh.text.slice(0, MAX_LINE_LENGTH), {
          maxEditLength: MAX_WORD_EDITS,
        }) ?? [];
      ranges
        .set(old, rangesOf(parts.filter((part) => !part.added)))
        .set(fresh, rangesOf(parts.filter((part) => !part.removed)));
    }
  }
  return ranges;
}

function rangesOf(parts: Array<{ value: string; added: boolean; removed: boolean }>): Range[] {
  let end = 0;
  return parts.flatMap(({ value, added, removed }): Range[] => {
    end += value.length;
    return added || removed ? [[end - value.length, end]] : [];
  });
}

function markRanges(line: Line, ranges: Range[], bg: string | undefined): Line {
  let offset = 0;
  return line.flatMap((part) => {
    const [start, end] = [offset, offset + part.text.length];
    offset = end;
    const cuts = [start, ...ranges.flat().filter((cut) => cut > start && cut < end), end];
    return cuts.slice(0, -1).map((from, index) => {
      const isChanged = ranges.some(([first, last]) => from >= first && from < last);
      return span(
        part.text.slice(from - start, (cuts[index + 1] ?? end) - start),
        isChanged ? { ...part, bg, bold: true } : part,
      );
    });
  });
}
