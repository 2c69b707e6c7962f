import { THEMES } from '../../../../themes/index.ts';
import { ALL_COMMANDS } from '../../commands/slash-commands.ts';
import { setDraft } from '../composer/draft.ts';
import { addToHistory, runCommand, runListedCommand } from '../composer/submit.ts';
import { editorOf } from '../input/editor.ts';
import { keyLabel } from '../input/key.ts';
import { showScreen } from '../keys/screens.ts';
import type { App, Dialog, KeyGroup } from '../model.ts';
import { focusComposer, focusPane } from '../panes/actions.ts';
import { currentScreen, type State } from '../state.ts';
import { alignLeftAndRight, span } from '../text/spans.ts';
import { showToast } from '../toast.ts';

interface Action {
  name: string;
  shortcut: string;
  run(app: App): unknown;
}

export function paletteDialog(groups: KeyGroup[]): Dialog {
  return {
    title: 'Palette',
    width: 76,
    field: { label: '›' },
    choices(state, query, width) {
      const words = query.toLowerCase().split(/\s+/);
      return actionsOf(groups, state)
        .filter(({ name, shortcut }) => words.every((word) => `${name} ${shortcut}`.toLowerCase().includes(word)))
        .sort((a, b) => rankOf(a, words) - rankOf(b, words))
        .map(({ name, shortcut, run }) => ({
          label: alignLeftAndRight([span(name)], [span(shortcut, { fg: state.theme.muted })], width),
          run,
        }));
    },
  };
}

/** A command's own name comes first, then the starts of words, then a match inside one. */
function rankOf({ name, shortcut }: Action, [first = '']: string[]): number {
  if (first === '' || shortcut.startsWith(`/${first.replace(/^\//, '')}`)) return 0;
  return ` ${name.toLowerCase()}`.includes(` ${first}`) ? 1 : 2;
}

function actionsOf(groups: KeyGroup[], state: State): Action[] {
  const prefix = `${keyLabel(state.preferences.prefixKey)} `;
  const screens = state.screens.map(({ id, title }, index) => ({
    name: `Go to ${title}`,
    shortcut: String(index + 1),
    run: (app: App) => showScreen(app, id),
  }));
  const panes = state.agents.map(({ name }, index) => ({
    name: `Focus ${name}`,
    shortcut: index < 9 ? prefix + (index + 1) : '',
    run: (app: App) => focusPane(app, name),
  }));
  const keys = groups
    .filter(({ modal, screen }) => !modal && (screen === undefined || screen === currentScreen(state).id))
    .flatMap(({ bindings, prefixed }) =>
      bindings
        .filter(({ id, label, when }) => id !== 'palette' && !label && (when?.(state) ?? true))
        .map(({ description, keys: [key = ''], run }) => ({
          name: description,
          shortcut: (prefixed ? prefix : '') + keyLabel(key),
          run: (app: App) => run(app, key),
        })),
    );
  const commands = ALL_COMMANDS.map((command) => ({
    name: command.summary,
    shortcut: `/${command.name}`,
    run: (app: App) => (command.args === '' ? runListedCommand(app, command) : startDraft(app, `/${command.name} `)),
  }));
  const keysOfOtherScreens = state.screens.flatMap(({ id, title, keys = [] }) =>
    keys
      .filter(({ fromAnyScreen }) => fromAnyScreen)
      .map(({ description, hint, run }) => ({
        name: description,
        shortcut: hint ? `${title}: ${hint}` : title,
        run(app: App) {
          showScreen(app, id);
          return run(app, '');
        },
      })),
  );
  const themes = THEMES.map(({ name }) => ({
    name: `Use the ${name} theme`,
    shortcut: '',
    run: (app: App) => runCommand(app, 'theme', { theme: name }),
  }));
  const all = [...screens, ...panes, ...keys, ...commands, ...keysOfOtherScreens, ...themes];
  return all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index);
}

function startDraft(app: App, text: string): void {
  if (app.state.draft.text !== '') {
    addToHistory(app, app.state.draft.text);
    showToast(app, 'Your draft is in the history: Up brings it back.');
  }
  focusComposer(app);
  setDraft(app, editorOf(text));
}
