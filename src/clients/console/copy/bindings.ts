import { MOVEMENT_KEYS, rowsMovedBy } from '../keys/movement.ts';
import type { App, Binding } from '../model.ts';
import { leaveCopyMode } from '../panes/actions.ts';
import type { State } from '../state.ts';
import { copySelection, findNext, setCopyMode, updateWhenLoaded } from './actions.ts';
import { type CopyMode, rowTextOf, scrolledBy, withCursorAt } from './copy-mode.ts';

const LEAVE_COPY_MODE: Binding = {
  id: 'leave-copy-mode',
  keys: ['escape', 'q', 'ctrl+c'],
  hint: 'back',
  description: 'Return to the live pane',
  run: leaveCopyMode,
};

export const COPY_BINDINGS: Binding[] = [
  {
    id: 'copy-move',
    keys: MOVEMENT_KEYS,
    label: 'j/k',
    hint: 'move',
    description: 'Move; also the arrows, PgUp, PgDn, g and G',
    run: (app, key) => updateWhenLoaded(app, (mode) => moveRows(mode, key)),
  },
  {
    id: 'copy-move-along',
    keys: ['h', 'l', 'left', 'right', '0', '$', 'w', 'b', 'e'],
    label: 'h/l',
    description: 'Move along the line; also w, b, e, 0 and $',
    run: (app, key) => updateWhenLoaded(app, (mode) => moveAlongRow(mode, key)),
  },
  {
    id: 'copy-search',
    keys: ['/', '?'],
    hint: 'search',
    description: 'Search upwards, from the latest output',
    run: (app) => setCopyMode(app, { typing: true, query: '' }),
  },
  {
    id: 'copy-next',
    keys: ['n', 'N'],
    description: 'Go to the next match, or with N the one before',
    run: (app, key) => findNext(app, key === 'N'),
  },
  {
    id: 'copy-select',
    keys: ['v', 'V', 'space'],
    hint: 'select',
    description: 'Start or drop a selection; V takes whole lines',
    run: toggleSelection,
  },
  {
    id: 'copy',
    keys: ['y', 'enter'],
    hint: 'copy',
    description: 'Copy the selection or the line, and leave',
    run: copySelection,
  },
  LEAVE_COPY_MODE,
];

const SEARCH_BINDINGS: Binding[] = [
  {
    id: 'run-search',
    keys: ['enter'],
    description: 'Search',
    run(app) {
      setCopyMode(app, { typing: undefined });
      findNext(app, false);
    },
  },
  { ...LEAVE_COPY_MODE, id: 'abandon-search', keys: ['escape', 'ctrl+c'] },
];

export function copyBindings({ copy }: State): Binding[] {
  return copy?.typing ? SEARCH_BINDINGS : COPY_BINDINGS;
}

function toggleSelection(app: App, key: string): void {
  updateWhenLoaded(app, (mode) => ({
    ...mode,
    anchor: mode.anchor ? undefined : { ...mode.cursor, wholeLines: key === 'V' },
  }));
}

function moveRows(mode: CopyMode, key: string): CopyMode {
  const step = rowsMovedBy(key, mode.height);
  return Math.abs(step) === 1
    ? withCursorAt(mode, { ...mode.cursor, y: mode.cursor.y + step })
    : scrolledBy(mode, step);
}

function moveAlongRow(mode: CopyMode, key: string): CopyMode {
  const { x, y } = mode.cursor;
  const { text, cells } = rowTextOf(mode.rows[y]);
  const cellsMatching = (pattern: RegExp): number[] =>
    [...text.matchAll(pattern)].map(({ index }) => cells[index] ?? 0);
  const [starts, ends] = [cellsMatching(/(?<!\S)\S/g), cellsMatching(/\S(?!\S)/g)];
  const isAhead = (cell: number): boolean => cell > x;
  const isBehind = (cell: number): boolean => cell < x;
  const [left, right] = [cells.findLast(isBehind), cells.find(isAhead)];
  const target = {
    h: left,
    left,
    l: right,
    right,
    0: 0,
    $: ends.at(-1),
    w: starts.find(isAhead),
    e: ends.find(isAhead),
    b: starts.findLast(isBehind),
  }[key];
  return withCursorAt(mode, { x: target ?? x, y });
}
