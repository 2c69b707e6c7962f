import { editorOf } from '../input/editor.ts';
import type { App, Binding, Dialog } from '../model.ts';
import type { OpenDialog } from '../state.ts';
import { type Line, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';

const TEXT_WIDTH = 120;
const HANGING_INDENT = '    ';

export function initialDialogState(dialog: Dialog, text = ''): OpenDialog {
  return { dialog, scroll: 0, field: editorOf(text), choice: 0 };
}

export function openDialog(app: App, dialog: Dialog, text = ''): void {
  app.set({ dialog: initialDialogState(dialog, text) });
}

export function closeDialog(app: App): void {
  app.set({ dialog: undefined });
}

/** Changes whichever dialog is on top. */
export function updateDialog(app: App, change: Partial<OpenDialog>): void {
  const { request, dialog } = app.state;
  if (request) app.set({ request: { ...request, ...change } });
  else if (dialog) app.set({ dialog: { ...dialog, ...change } });
}

/** A key that closes its dialog and then acts. */
export function button(key: string, hint: string, run?: (app: App) => unknown): Binding {
  return {
    id: hint,
    keys: [key],
    hint,
    description: hint,
    run(app) {
      closeDialog(app);
      return run?.(app);
    },
  };
}

export function openTextDialog(app: App, title: string, text: string): void {
  openDialog(app, {
    title,
    width: TEXT_WIDTH,
    body: (_, width) => text.split('\n').flatMap((line) => wrapWithIndent(line, width)),
  });
}

/** The rest of a long line is indented, so that a table's rows stay apart. */
function wrapWithIndent(line: string, width: number): Line[] {
  const whole = wrap([span(line)], width);
  if (whole.length <= 1) return [whole[0] ?? []];
  return wrap([span(line)], width - HANGING_INDENT.length).map((row, index) =>
    index === 0 ? row : [span(HANGING_INDENT), ...row],
  );
}

export function questionDialog(title: string, text: string, bindings: Binding[]): Dialog {
  return { title, width: 64, body: (_, width) => wrap([span(text)], width), bindings };
}

export function openQuestion(app: App, title: string, text: string, bindings: Binding[]): void {
  openDialog(app, questionDialog(title, text, bindings));
}

/** Asks for one line of text. */
export function openPrompt(
  app: App,
  title: string,
  field: NonNullable<Dialog['field']>,
  help: string,
  text = '',
): void {
  openDialog(
    app,
    { title, width: 76, body: ({ theme }, width) => wrap([span(help, { fg: theme.muted })], width), field },
    text,
  );
}
