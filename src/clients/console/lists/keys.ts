import { MOVEMENT_KEYS, rowsMovedBy } from '../keys/movement.ts';
import { bodyRect } from '../layout.ts';
import { declareKeys } from '../screen-input.ts';
import type { State } from '../state.ts';

/** The keys that every list has. */
export const LIST_KEYS = declareKeys({
  move: { keys: MOVEMENT_KEYS, label: 'j/k', hint: 'move', description: 'Move; also the arrows, PgUp, PgDn, g and G' },
  'scroll-detail': { keys: ['J', 'K'], label: 'J/K', description: 'Scroll the detail from the list' },
  open: { keys: ['enter', 'right', 'l'], hint: 'open', description: 'Move into the detail' },
  close: { keys: ['escape', 'left', 'h'], hint: 'back', description: 'Move back to the list' },
  filter: { keys: ['/'], hint: 'filter', description: 'Filter the list' },
  'clear-filter': { keys: ['escape'], hint: 'clear', description: 'Clear the filter' },
});

export function listRowsMovedBy(key: string, state: State): number {
  return rowsMovedBy(key, bodyRect(state).height - 3);
}
