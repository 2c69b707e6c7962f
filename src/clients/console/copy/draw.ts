import { memoizeOne } from 'memoize-one';
import type { Row } from '../../../api/terminal/frames.ts';
import { type CopyMode, matchesIn, restyleCells, selectionIn } from './copy-mode.ts';

const MATCH_SGR = '4;30;43';
const SELECTION_SGR = '7';

/** The rows in view, with the search matches and the selection highlighted. */
export const copyModeRows = memoizeOne((mode: CopyMode, height: number): Row[] =>
  mode.rows.slice(mode.top, mode.top + height).map((row, offset) => {
    const marked = matchesIn(mode, mode.top + offset).reduce((each, span) => restyleCells(each, span, MATCH_SGR), row);
    const selection = selectionIn(mode, mode.top + offset);
    return selection ? restyleCells(marked, selection, SELECTION_SGR) : marked;
  }),
);
