import { describeHalt } from '../../common/describe.ts';
import { enterCopyMode } from '../copy/actions.ts';
import { offerToLeave } from '../dialogs/leave.ts';
import type { App, Binding } from '../model.ts';
import { attendToNeeds } from '../needs.ts';
import {
  cycleLayout,
  cyclePanes,
  focusComposer,
  focusPane,
  moveChatDivider,
  moveRowDivider,
  toggleZoom,
} from '../panes/actions.ts';
import type { State } from '../state.ts';
import { showToast } from '../toast.ts';
import { cycleScreens, showScreen } from './screens.ts';

const DIGITS = [...'123456789'];

const hasPanes = ({ agents }: State): boolean => agents.length > 0;

export const HALT: Binding = {
  id: 'halt-now',
  keys: ['f9'],
  description: 'Halt: interrupt every agent and deny every tool call',
  run: async (app) => showToast(app, describeHalt((await app.client.call('hub.halt', {})).agents)),
};

/** The keys that follow the prefix key. */
export const PREFIX_BINDINGS: Binding[] = [
  {
    id: 'pane',
    keys: DIGITS,
    label: '1-9',
    hint: 'pane',
    description: 'Focus that pane',
    when: hasPanes,
    run: (app, key) => focusPane(app, app.state.agents[Number(key) - 1]?.name),
  },
  { id: 'composer', keys: ['i'], hint: 'composer', description: 'Focus the composer', run: focusComposer },
  {
    id: 'zoom',
    keys: ['z'],
    hint: 'zoom',
    description: 'Zoom the pane, or stop zooming',
    when: hasPanes,
    run: toggleZoom,
  },
  {
    id: 'copy-mode',
    keys: ['['],
    hint: 'copy',
    description: "Scroll, search and copy from the pane's history",
    when: hasPanes,
    run: (app) => enterCopyMode(app),
  },
  {
    id: 'approvals',
    keys: ['a'],
    hint: 'approvals',
    description: 'Show the requests that wait for you, or else the audit',
    run: (app) => (app.state.approvals.length > 0 ? app.set({ postponed: [] }) : showScreen(app, 'approvals')),
  },
  { ...HALT, id: 'halt', keys: ['h'], hint: 'halt' },
  { id: 'needs', keys: ['u'], description: 'Attend to what needs you', run: attendToNeeds },
  {
    id: 'detach',
    keys: ['d'],
    hint: 'detach',
    description: 'Detach, leaving the agents running',
    run: (app) => app.detach(),
  },
  {
    id: 'resize',
    keys: ['left', 'right', 'up', 'down'],
    label: '←↑↓→',
    hint: 'resize',
    description: 'Move the dividers',
    when: hasPanes,
    run(app, key) {
      (['left', 'right'].includes(key) ? moveChatDivider : moveRowDivider)(app, ['left', 'up'].includes(key) ? -1 : 1);
      // Further arrows need no prefix.
      app.set({ prefixed: 'arrows' });
    },
  },
  {
    id: 'layout',
    keys: ['space'],
    description: 'Change the layout: auto, tabs, rows or columns',
    when: hasPanes,
    run: cycleLayout,
  },
  { id: 'mouse', keys: ['m'], description: 'Turn the mouse off or on, until you detach', run: toggleMouse },
  {
    id: 'suspend',
    keys: ['ctrl+z'],
    description: 'Suspend the console; fg brings it back',
    run: (app) => app.suspend(),
  },
  {
    id: 'next-pane',
    keys: ['n', 'o'],
    description: 'Focus the next pane',
    when: hasPanes,
    run: (app) => cyclePanes(app, 1),
  },
  {
    id: 'previous-pane',
    keys: ['p'],
    description: 'Focus the previous pane',
    when: hasPanes,
    run: (app) => cyclePanes(app, -1),
  },
  { id: 'leave-pane', keys: ['tab'], description: 'Go to the next screen', run: (app) => cycleScreens(app, 1) },
];

export const TAB_BINDINGS: Binding[] = [
  {
    id: 'next-screen',
    keys: ['tab'],
    hint: 'screens',
    description: 'Go to the next screen',
    run: (app) => cycleScreens(app, 1),
  },
  {
    id: 'previous-screen',
    keys: ['shift+tab'],
    description: 'Go to the previous screen',
    run: (app) => cycleScreens(app, -1),
  },
];

/** The keys that work when neither a text field nor a pane has the keyboard. */
export const NAVIGATION_BINDINGS: Binding[] = [
  {
    id: 'screen',
    keys: DIGITS,
    label: '1-9',
    description: 'Go to that screen',
    run: (app, key) => showScreen(app, app.state.screens[Number(key) - 1]?.id),
  },
  { id: 'back', keys: ['escape', 'i'], description: 'Back out, to the composer', run: focusComposer },
  { id: 'quit', keys: ['q', 'ctrl+c'], description: 'Quit: detach, or stop everything', run: offerToLeave },
];

function toggleMouse(app: App): void {
  const mouse = !(app.state.mouse ?? app.state.preferences.mouse);
  app.set({ mouse });
  showToast(app, `The mouse is ${mouse ? 'on' : 'off'}.`);
}
