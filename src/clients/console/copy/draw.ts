import type { Row } from '../../../api/terminal/frames.ts';
import { memo } from '../memo.ts';
import { type CopyMode, matchesIn, restyled, selectionIn } from './copy-mode.ts';

const MATCH = '4;30;43';
const SELECTED = '7';

export const copyRows = memo((mode: CopyMode, height: number): Row[] =>
  mode.rows.slice(mode.top, mode.top + height).map((row, offset) => {
    const marked = matchesIn(mode, mode.top + offset).reduce((each, span) => restyled(each, span, MATCH), row);
    const selection = selectionIn(mode, mode.top + offset);
    return selection ? restyled(marked, selection, SELECTED) : marked;
  }),
);
