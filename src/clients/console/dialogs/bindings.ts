import { clamp } from '../drawing/rect.ts';
import { type Editor, insert } from '../input/editor.ts';
import { applyKey } from '../input/editor-keys.ts';
import type { Stroke } from '../input/key.ts';
import { rowsMovedBy } from '../keys/movement.ts';
import type { App, Binding } from '../model.ts';
import { type OpenDialog, type State, topDialog } from '../state.ts';
import { dialogField, layoutDialog } from './layout.ts';
import { closeDialog, updateDialog } from './open.ts';

/** A dialog's own keys, then those that every dialog has. */
export function dialogBindings(open: OpenDialog, state: State): Binding[] {
  const { field, choices, bindings = [] } = open.dialog;
  const { body } = layoutDialog(open, state);
  const submit: Binding = {
    id: 'submit',
    keys: ['enter'],
    hint: field?.verb ?? (choices ? 'run' : 'confirm'),
    description: 'Submit',
    run: submitDialog,
  };
  const move: Binding = {
    id: 'move',
    keys: [
      'up',
      'down',
      'pageup',
      'pagedown',
      ...(field ? ['ctrl+p', 'ctrl+n'] : ['k', 'j', 'g', 'G', 'home', 'end', 'space']),
    ],
    label: '↑↓',
    // A request has no hint for scrolling: its answers need the room, and its border says when there is more.
    hint: open === state.request ? undefined : choices ? 'choose' : 'scroll',
    description: 'Scroll',
    run: (app, key) => moveInDialog(app, rowsMovedBy(key, body.shown)),
  };
  const close: Binding = {
    id: 'close',
    keys: ['escape', 'ctrl+c', ...(field ? [] : ['q'])],
    hint: 'close',
    description: 'Close',
    run: closeDialog,
  };
  const isRequest = open === state.request;
  return [
    ...bindings,
    ...(field && !isRequest ? [submit] : []),
    ...(choices || body.total > body.shown ? [move] : []),
    ...(isRequest ? [] : [close]),
  ];
}

export function moveInDialog(app: App, step: number): void {
  const open = topDialog(app.state);
  if (!open) return;
  const { body, choices } = layoutDialog(open, app.state);
  if (open.dialog.choices) updateDialog(app, { choice: clamp(open.choice + step, 0, choices.length - 1) });
  else updateDialog(app, { scroll: clamp(body.top + step, 0, body.total - body.shown) });
}

/** A request with no field of its own leaves the typing to the dialog beneath it. */
export function editField(app: App, stroke: Stroke): void {
  const { request, dialog } = app.state;
  const open = request?.dialog.field ? request : dialog;
  const field = open && dialogField(open, app.state);
  if (!field || app.offerToTextInput(stroke)) return;
  const { editor, width } = field;
  const edited = stroke.type === 'paste' ? insert(editor, stroke.text) : applyKey(editor, stroke, width);
  if (edited) setDialogField(app, open, edited);
}

export function setDialogField(app: App, open: OpenDialog, field: Editor): void {
  if (open === app.state.request) updateDialog(app, { field });
  else app.set({ dialog: { ...open, field, choice: 0 } });
}

/** If the text is refused, the dialog opens again, so that nothing typed is lost. */
export async function submitDialog(app: App): Promise<void> {
  const open = app.state.dialog;
  if (!open) return;
  const choice = layoutDialog(open, app.state).choices[open.choice];
  closeDialog(app);
  try {
    await (choice ? choice.run(app) : open.dialog.field?.submit?.(app, open.field.text));
  } catch (error) {
    if (!choice) app.set({ dialog: app.state.dialog ?? open });
    throw error;
  }
}
