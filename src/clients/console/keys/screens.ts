import { listStateOf, updateList } from '../lists/list-state.ts';
import type { App } from '../model.ts';
import { leaveCopyMode } from '../panes/actions.ts';
import { currentScreen } from '../state.ts';

/** The keyboard goes to the screen itself, so that Tab and the digits keep switching. */
export function showScreen(app: App, id: string | undefined): void {
  if (id === undefined) return;
  leaveCopyMode(app);
  const { chosen, part } = listStateOf(app.state, id);
  if (id !== app.state.screen && !chosen && part === 'list')
    updateList(app, { selected: undefined, row: undefined }, id);
  app.set({ screen: id, focus: 'chat' });
}

export function cycleScreens(app: App, step: number): void {
  const { screens } = app.state;
  showScreen(app, screens.at((screens.indexOf(currentScreen(app.state)) + step) % screens.length)?.id);
}
