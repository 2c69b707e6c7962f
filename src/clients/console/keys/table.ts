import { COMPOSER_BINDINGS } from '../composer/bindings.ts';
import { COPY_BINDINGS, copyBindings } from '../copy/bindings.ts';
import { dialogBindings } from '../dialogs/bindings.ts';
import { helpDialog } from '../dialogs/help.ts';
import { openDialog } from '../dialogs/open.ts';
import { paletteDialog } from '../dialogs/palette.ts';
import { FILTER_BINDINGS } from '../lists/filter.tsx';
import { LIST_KEYS } from '../lists/keys.ts';
import { isFiltering } from '../lists/list-state.ts';
import type { Binding, KeyGroup } from '../model.ts';
import { currentScreen, isOnDashboard, type State, topDialog } from '../state.ts';
import { HALT, NAVIGATION_BINDINGS, PREFIX_BINDINGS, TAB_BINDINGS } from './global.ts';
import { applyUserKeys } from './rebind.ts';

const HELP: Binding = {
  id: 'help',
  keys: ['?'],
  hint: 'help',
  description: 'List the keys and commands',
  run: (app) => openDialog(app, helpDialog(keyGroups(app.state))),
};

const PALETTE: Binding = {
  id: 'palette',
  keys: ['ctrl+p'],
  hint: 'palette',
  description: 'Search every action',
  run: (app) => openDialog(app, paletteDialog(keyGroups(app.state))),
};

/** Every binding, grouped for the help and the palette, with the current screen's group first. */
export function keyGroups(state: State): KeyGroup[] {
  const current = currentScreen(state);
  const ofScreen = ({ id, title, keys = [] }: typeof current): KeyGroup => ({ title, bindings: keys, screen: id });
  const groups: KeyGroup[] = [
    ...(isOnDashboard(state) ? [] : [ofScreen(current)]),
    { title: 'After the prefix, from anywhere', bindings: [...PREFIX_BINDINGS, PALETTE, HELP], prefixed: true },
    { title: 'Composer', bindings: COMPOSER_BINDINGS, modal: true },
    { title: 'Outside a text field or pane', bindings: [...TAB_BINDINGS, ...NAVIGATION_BINDINGS, HALT, PALETTE, HELP] },
    { title: 'Lists', bindings: LIST_KEYS, modal: true },
    { title: 'Copy mode', bindings: COPY_BINDINGS, modal: true },
    ...state.screens.filter((screen) => screen !== current || isOnDashboard(state)).map(ofScreen),
  ];
  return groups.map((group) => ({ ...group, bindings: applyUserKeys(group.bindings, state.preferences.keys) }));
}

/** The bindings that work in this state. If several have the same key, the first wins. */
export function activeBindings(state: State): Binding[] {
  // A repository's settings must not be able to change what answers a request.
  const keys = topDialog(state) && !state.prefixed ? {} : state.preferences.keys;
  const possible = applyUserKeys(bindingsForFocus(state), keys).filter(({ when }) => when?.(state) ?? true);
  const isShadowed = ({ keys: [key = ''] }: Binding, index: number): boolean =>
    possible.slice(0, index).some(({ keys }) => keys.includes(key));
  return possible.map((binding, index) => (isShadowed(binding, index) ? { ...binding, hint: undefined } : binding));
}

function bindingsForFocus(state: State): Binding[] {
  const open = topDialog(state);
  if (state.prefixed === true) return [...PREFIX_BINDINGS, { ...PALETTE, hint: undefined }, HELP];
  if (state.prefixed) return PREFIX_BINDINGS.filter(({ id }) => id === 'resize');
  if (open) return [...dialogBindings(open, state), HALT];
  if (isFiltering(state)) return FILTER_BINDINGS;
  const { keys: bindings = [] } = currentScreen(state);
  const focus = isOnDashboard(state) ? state.focus : 'chat';
  if (focus === 'pane') return [];
  if (focus === 'copy') return copyBindings(state);
  if (focus === 'chat')
    return [...bindings, ...LIST_KEYS, ...TAB_BINDINGS, ...NAVIGATION_BINDINGS, HALT, PALETTE, HELP];
  return [...COMPOSER_BINDINGS, ...bindings.filter(({ whileTyping }) => whileTyping), ...TAB_BINDINGS, HALT, PALETTE];
}
