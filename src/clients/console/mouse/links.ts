import { acceptCompletion } from '../composer/draft.ts';
import { submitDialog } from '../dialogs/bindings.ts';
import { updateDialog } from '../dialogs/open.ts';
import { showScreen } from '../keys/screens.ts';
import { activeBindings } from '../keys/table.ts';
import { listStateOf, revealItem, updateList } from '../lists/list-state.ts';
import type { App } from '../model.ts';
import { focusPane } from '../panes/actions.ts';

const ACTIONS_BY_KIND: Record<string, (app: App, target: string) => unknown> = {
  screen: showScreen,
  pane: focusPane,
  key: (app, id) => app.invoke(id),
  press: (app, key) =>
    activeBindings(app.state)
      .find(({ keys }) => keys.includes(key))
      ?.run(app, key),
  select: (app, selected) => updateList(app, { selected, chosen: true, part: 'list', row: undefined }),
  detail: (app, row) => updateList(app, { part: 'detail', row: row === '' ? listStateOf(app.state).row : Number(row) }),
  choice(app, index) {
    updateDialog(app, { choice: Number(index) });
    return submitDialog(app);
  },
  complete(app, index) {
    app.set({ completion: Number(index) });
    acceptCompletion(app);
  },
};

/**
 * Acts on a click on text that has a `link` style, written `KIND:TARGET`. If KIND is a screen's id, the item TARGET
 * opens on that screen.
 */
export function followLink(app: App, link: string): unknown {
  const [kind = '', target = ''] = link.split(/:(.*)/s);
  if (app.state.prefixed && kind === 'press') {
    const binding = activeBindings(app.state).find(({ keys }) => keys.includes(target));
    app.set({ prefixed: false });
    return binding?.run(app, target);
  }
  return ACTIONS_BY_KIND[kind] ? ACTIONS_BY_KIND[kind](app, target) : revealItem(app, kind, target);
}
