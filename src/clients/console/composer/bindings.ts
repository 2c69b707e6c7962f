import { offerToLeave } from '../dialogs/leave.ts';
import { editorOf, replaceRange } from '../input/editor.ts';
import type { App, Binding } from '../model.ts';
import type { State } from '../state.ts';
import { acceptCompletion, isHalfTyped, moveCompletion, openCompletions, setDraft } from './draft.ts';
import { addToHistory, interruptAddressees, submitDraft } from './submit.ts';

const isCompleting = (state: State): boolean => openCompletions(state) !== undefined;

/** The first binding that applies wins; the editor gets the keys that none takes. */
export const COMPOSER_BINDINGS: Binding[] = [
  {
    id: 'complete',
    keys: ['tab'],
    hint: 'complete',
    description: 'Complete a command, agent or path',
    when: isCompleting,
    run: acceptCompletion,
  },
  {
    id: 'choose-completion',
    keys: ['up', 'down'],
    label: '↑↓',
    hint: 'choose',
    description: 'Choose a completion; with none, walk the history',
    when: isCompleting,
    run: (app, key) => moveCompletion(app, key === 'up' ? -1 : 1),
  },
  {
    id: 'dismiss-completion',
    keys: ['escape'],
    description: 'Close the completions',
    when: isCompleting,
    run: (app) => app.set({ completion: 'dismissed' }),
  },
  { id: 'send', keys: ['enter'], hint: 'send', description: 'Send the draft', run: pressEnter },
  {
    id: 'new-line',
    keys: ['ctrl+j', 'shift+enter', 'alt+enter'],
    hint: 'new line',
    description: 'Start a new line; so does \\ before Enter',
    when: (state) => state.draft.text !== '',
    run: (app) => breakLine(app, 0),
  },
  {
    id: 'interrupt',
    keys: ['escape'],
    hint: 'interrupt',
    description: 'Interrupt the addressed agents',
    when: ({ agents }) =>
      agents.some(({ state, runtime }) => state === 'working' || state === 'blocked' || runtime === 'custom'),
    run: interruptAddressees,
  },
  { id: 'suspend-from-composer', keys: ['ctrl+z'], description: 'Suspend the console', run: (app) => app.suspend() },
  {
    id: 'clear',
    keys: ['ctrl+c'],
    description: 'Clear the draft; with none, offer to detach or stop',
    run: clearOrLeave,
  },
];

function pressEnter(app: App): void {
  const { draft, completion } = app.state;
  if ((typeof completion === 'number' && isCompleting(app.state)) || isHalfTyped(app.state)) acceptCompletion(app);
  else if (/(^|\s)\\$/.test(draft.text.slice(0, draft.cursor))) breakLine(app, 1);
  else submitDraft(app);
}

function breakLine(app: App, replacing: number): void {
  const { draft } = app.state;
  setDraft(app, replaceRange(draft, draft.cursor - replacing, draft.cursor, '\n'));
}

function clearOrLeave(app: App): void {
  const { text } = app.state.draft;
  if (text === '') offerToLeave(app);
  else {
    // The cleared draft goes in the history, so Up brings it back.
    addToHistory(app, text);
    setDraft(app, editorOf());
  }
}
