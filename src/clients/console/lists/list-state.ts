import { type Editor, editorOf } from '../input/editor.ts';
import type { App } from '../model.ts';
import type { State } from '../state.ts';

export interface ListState {
  /** The selected item's key, which holds while items come and go. */
  selected?: string;
  /** False while the first item is selected only by default, so that the next visit starts at the top again. */
  chosen?: boolean;
  filter: Editor;
  /** What has the keyboard. */
  part: 'list' | 'filter' | 'detail';
  /** The detail's top row, or the row under its cursor. While unset, the detail is at its top, or follows its end. */
  row?: number;
}

const INITIAL_STATE: ListState = { filter: editorOf(), part: 'list' };

export function listStateOf({ lists, screen }: State, id: string = screen): ListState {
  return lists[id] ?? INITIAL_STATE;
}

export function updateList(app: App, change: Partial<ListState>, id: string = app.state.screen): void {
  app.set({ lists: { ...app.state.lists, [id]: { ...listStateOf(app.state, id), ...change } } });
}

export function isFiltering(state: State): boolean {
  return listStateOf(state).part === 'filter';
}

/** Goes to a list screen, with one item selected. */
export function revealItem(app: App, screen: string, key: string, part: ListState['part'] = 'list'): void {
  updateList(app, { ...INITIAL_STATE, selected: key, chosen: true, part, row: undefined }, screen);
  app.set({ screen, focus: 'chat' });
}
