import { editorOf, insert } from '../input/editor.ts';
import { applyKey } from '../input/editor-keys.ts';
import { layoutEditor } from '../input/editor-layout.ts';
import type { Stroke } from '../input/key.ts';
import type { App, Binding } from '../model.ts';
import { currentScreen, type State } from '../state.ts';
import { listStateOf, updateList } from './list-state.ts';

export const FILTER_LABEL = 'Filter: ';

export const FILTER_BINDINGS: Binding[] = [
  {
    id: 'keep-filter',
    keys: ['enter', 'tab'],
    description: 'Keep the filter',
    run: (app) => updateList(app, { part: 'list' }),
  },
  {
    id: 'drop-filter',
    keys: ['escape', 'ctrl+c'],
    description: 'Clear the filter',
    run: (app) => updateList(app, { part: 'list', filter: editorOf() }),
  },
  {
    id: 'move-filtered',
    keys: ['up', 'down'],
    description: 'Move through the matches',
    run: (app, key) =>
      currentScreen(app.state)
        .listBindings?.find(({ id }) => id === 'move')
        ?.run(app, key),
  },
];

export function editFilter(app: App, stroke: Stroke): void {
  const { filter } = listStateOf(app.state);
  const edited =
    stroke.type === 'paste'
      ? insert(filter, stroke.text.replaceAll('\n', ' '))
      : applyKey(filter, stroke, widthOf(app.state));
  if (edited) updateList(app, { filter: edited, row: undefined });
}

/** The part of the filter that is on show, and the cursor's column in it. */
export function filterRow(state: State): { text: string; column: number } {
  const { rows, cursor } = layoutEditor(listStateOf(state).filter, widthOf(state));
  return { text: rows[cursor.row] ?? '', column: cursor.column };
}

function widthOf({ size }: State): number {
  return size.width - FILTER_LABEL.length - 2;
}
