import type { ReactNode } from 'react';
import { type Field, TextField } from '../components/text-field.tsx';
import { useApp, useConsole } from '../hooks.ts';
import { type Editor, editorOf, insert } from '../input/editor.ts';
import { applyKey } from '../input/editor-keys.ts';
import type { Stroke } from '../input/key.ts';
import type { App, Binding } from '../model.ts';
import type { State } from '../state.ts';
import { listStateOf, updateList } from './list-state.ts';

const LABEL = 'Filter: ';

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
    run: (app, key) => app.screenInput.press('move', key),
  },
];

export function FilterField(): ReactNode {
  const app = useApp();
  return <TextField {...useConsole(filterField)} onChange={(filter) => setFilter(app, filter)} />;
}

export function filterField(state: State): Field {
  return { label: LABEL, editor: listStateOf(state).filter, width: state.size.width - LABEL.length - 2, maxRows: 1 };
}

export function editFilter(app: App, stroke: Stroke): void {
  if (app.offerToTextInput(stroke)) return;
  const { editor, width } = filterField(app.state);
  const edited =
    stroke.type === 'paste' ? insert(editor, stroke.text.replaceAll('\n', ' ')) : applyKey(editor, stroke, width);
  if (edited) setFilter(app, edited);
}

function setFilter(app: App, filter: Editor): void {
  updateList(app, { filter, row: undefined });
}
