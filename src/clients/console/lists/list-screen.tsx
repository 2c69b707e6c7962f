import { clamp, contains } from '../drawing/rect.ts';
import { editorOf } from '../input/editor.ts';
import { MOVEMENT_KEYS, rowsMovedBy } from '../keys/movement.ts';
import { bodyRect, HEADER_HEIGHT } from '../layout.ts';
import type { App, Binding, Screen } from '../model.ts';
import { awaitsRefresh } from '../queries.ts';
import type { State } from '../state.ts';
import { ListView } from './list-detail.tsx';
import { listStateOf, updateList } from './list-state.ts';
import { detailWindow, type ItemAction, type ListSpec, listLayout, selectedItem, visibleItems } from './use-list.ts';

export function listScreen<Item>(spec: ListSpec<Item>): Screen {
  const { id, title, badge, queries } = spec;
  return {
    id,
    title,
    badge,
    queries,
    View: ({ state }) => <ListView spec={spec} state={state} />,
    bindings: [...spec.actions.map((action) => onItem(spec, action)), ...(spec.bindings ?? [])],
    listBindings: listBindings(spec),
    scroll(app, step, { x, y }) {
      if (contains(listLayout(spec, app.state).detail, { x, y: y - HEADER_HEIGHT })) moveInDetail(spec, app, step);
      else moveSelection(spec, app, Math.sign(step));
    },
    review(app) {
      // The first item is pinned once it is seen, so that the selection holds while others arrive above it.
      const item = selectedItem(spec, app.state);
      if (
        item !== undefined &&
        listStateOf(app.state).selected === undefined &&
        !awaitsRefresh(queries ?? [], app.state)
      )
        updateList(app, { selected: spec.key(item), chosen: false });
      spec.review?.(app);
    },
  };
}

function onItem<Item>(spec: ListSpec<Item>, action: ItemAction<Item>): Binding {
  return {
    ...action,
    when(state) {
      const item = selectedItem(spec, state);
      return item !== undefined && (action.when?.(item, state) ?? true);
    },
    run(app, key) {
      const item = selectedItem(spec, app.state);
      return item === undefined ? undefined : action.run(app, item, key);
    },
  };
}

function listBindings<Item>(spec: ListSpec<Item>): Binding[] {
  const inDetail = (state: State): boolean => listStateOf(state).part === 'detail';
  const page = (app: App): number => bodyRect(app.state).height - 3;
  return [
    {
      id: 'move',
      keys: MOVEMENT_KEYS,
      label: 'j/k',
      hint: 'move',
      description: 'Move; also the arrows, PgUp, PgDn, g and G',
      when: (state) => visibleItems(spec, state).length > 0,
      run: (app, key) => (inDetail(app.state) ? moveInDetail : moveSelection)(spec, app, rowsMovedBy(key, page(app))),
    },
    {
      id: 'scroll-detail',
      keys: ['J', 'K'],
      label: 'J/K',
      description: 'Scroll the detail from the list',
      run: (app, key) => moveInDetail(spec, app, key === 'J' ? 3 : -3),
    },
    {
      id: 'open',
      keys: ['enter', 'right', 'l'],
      hint: 'open',
      description: 'Move into the detail',
      when: (state) => !inDetail(state) && selectedItem(spec, state) !== undefined,
      run: (app) => updateList(app, { part: 'detail' }),
    },
    {
      id: 'close',
      keys: ['escape', 'left', 'h'],
      hint: 'back',
      description: 'Move back to the list',
      when: inDetail,
      run: (app) => updateList(app, { part: 'list' }),
    },
    {
      id: 'filter',
      keys: ['/'],
      hint: 'filter',
      description: 'Filter the list',
      run: (app) => updateList(app, { part: 'filter' }),
    },
    {
      id: 'clear-filter',
      keys: ['escape'],
      hint: 'clear',
      description: 'Clear the filter',
      when: (state) => !inDetail(state) && listStateOf(state).filter.text !== '',
      run: (app) => updateList(app, { filter: editorOf() }),
    },
  ];
}

function moveSelection<Item>(spec: ListSpec<Item>, app: App, step: number): void {
  const keys = visibleItems(spec, app.state).map(spec.key);
  const index = Math.max(0, keys.indexOf(listStateOf(app.state).selected ?? ''));
  const next = clamp(index + step, 0, keys.length - 1);
  updateList(app, { selected: keys[next], chosen: next > 0, row: undefined });
}

function moveInDetail<Item>(spec: ListSpec<Item>, app: App, step: number): void {
  const { row, last } = detailWindow(spec, app.state);
  updateList(app, { row: spec.detailMode === 'end' && row + step >= last ? undefined : clamp(row + step, 0, last) });
}
