import { postponeAll } from '../approvals/dialog.ts';
import type { ApprovalPresenter } from '../approvals/presenter.ts';
import { editDraft } from '../composer/draft.ts';
import { editSearch } from '../copy/actions.ts';
import { editField } from '../dialogs/bindings.ts';
import { closeDialog } from '../dialogs/open.ts';
import type { KeyEvent, Stroke } from '../input/key.ts';
import { characterKey } from '../input/key-names.ts';
import { editFilter } from '../lists/filter.tsx';
import { isFiltering } from '../lists/list-state.ts';
import type { App, Binding } from '../model.ts';
import { focusComposer, leaveCopyMode, typeInPane } from '../panes/actions.ts';
import { isOnDashboard, type State, topDialog } from '../state.ts';
import { showToast } from '../toast.ts';
import { describeOversizedPaste } from './paste-limits.ts';
import { activeBindings } from './table.ts';

const LINE_ENDING_KEYS = ['enter', 'escape', 'ctrl+c', 'ctrl+u'];

/** Routes a key or a paste to whatever has the keyboard. */
export function handleStroke(app: App, presenter: ApprovalPresenter, stroke: Stroke): void {
  if (app.state.toast?.isError) app.set({ toast: undefined });
  const refusal = stroke.type === 'paste' && describeOversizedPaste(app.state, stroke);
  if (refusal) {
    showToast(app, refusal, true);
    return;
  }
  // Which of a screen's keys are enabled is known only once it has rendered.
  if (stroke.text === undefined || screenTakesText(app.state)) app.renderScreen();
  const deferred = presenter.takeDeferredKey();
  if (deferred && !closesOnTyping(app.state)) handleKeyNotForRequest(app, presenter, deferred);
  else if (deferred) resolveDeferredKey(app, deferred, stroke.type !== 'key' || stroke.name !== 'enter');
  if (app.state.prefixed && handlePrefixed(app, stroke)) return;
  const { request, preferences } = app.state;
  if (stroke.type === 'key' && stroke.name === preferences.prefixKey) {
    leaveCopyMode(app);
    app.set({ prefixed: true });
    return;
  }
  const binding = request?.armed === false ? undefined : bindingFor(stroke, app.state);
  const isInterrupted = request ? !request.dialog.field && presenter.interruptsWriting : closesOnTyping(app.state);
  const mayBeText = isInterrupted && stroke.text !== undefined;
  if (binding && mayBeText) presenter.deferAmbiguousKey(stroke, () => runBinding(app, binding, stroke));
  else if (binding) runBinding(app, binding, stroke);
  else if (request && !request.dialog.field) handleKeyNotForRequest(app, presenter, stroke);
  else if (mayBeText) resolveDeferredKey(app, stroke, true);
  else if (isEscapeThenKey(stroke, app.state)) splitAltKey(app, presenter, stroke.raw);
  else if (topDialog(app.state)) editField(app, stroke);
  else typeInFocused(app, stroke);
  if (request) return;
  if (!binding && isTextEdit(stroke)) presenter.recordTyping();
  else if (stroke.type === 'key' && LINE_ENDING_KEYS.includes(stroke.name)) presenter.recordLineEnded();
}

/** Handles the key after the prefix. Returns whether the stroke was consumed. */
function handlePrefixed(app: App, stroke: Stroke): boolean {
  const { prefixed, preferences, request } = app.state;
  const binding = bindingFor(stroke, app.state);
  app.set({ prefixed: false });
  if (binding) {
    if (request && binding.id !== 'approvals') postponeAll(app);
    app.set({ dialog: undefined });
    runBinding(app, binding, stroke);
  } else if (prefixed === true && stroke.type === 'key' && stroke.name === preferences.prefixKey) {
    if (!topDialog(app.state)) typeInFocused(app, stroke);
  }
  return binding !== undefined || prefixed === true;
}

/** If the request interrupted the user's writing, the key goes where they were writing. */
function handleKeyNotForRequest(app: App, presenter: ApprovalPresenter, stroke: Stroke): void {
  if (presenter.interruptsWriting && isTextEdit(stroke)) {
    presenter.recordTyping();
    if (app.state.dialog) editField(app, stroke);
    else typeInFocused(app, stroke);
  }
  if (isTextEdit(stroke) || !app.state.request?.armed) presenter.disarm();
}

function closesOnTyping({ request, dialog }: State): boolean {
  return !request && dialog?.dialog.closesOnTyping === true;
}

/** Handles a letter typed in a dialog that closes on typing, once it is known whether the letter starts a word. */
function resolveDeferredKey(app: App, stroke: Stroke, startsWord: boolean): void {
  const binding = startsWord ? undefined : bindingFor(stroke, app.state);
  closeDialog(app);
  if (binding) runBinding(app, binding, stroke);
  else typeInFocused(app, stroke);
}

function typeInFocused(app: App, stroke: Stroke): void {
  if (isFiltering(app.state)) editFilter(app, stroke);
  if (!isOnDashboard(app.state)) return;
  if (app.state.focus === 'chat' && isTextEdit(stroke)) focusComposer(app);
  if (app.state.focus === 'composer') editDraft(app, stroke);
  if (app.state.focus === 'copy') editSearch(app, stroke);
  if (app.state.focus === 'pane') typeInPane(app, stroke);
}

function bindingFor(stroke: Stroke, state: State): Binding | undefined {
  return stroke.type === 'key' ? activeBindings(state).find(({ keys }) => keys.includes(stroke.name)) : undefined;
}

function runBinding(app: App, binding: Binding, stroke: Stroke): void {
  // A toast stays while the user types, since they may be copying from it, and is cleared by their next action.
  if (app.state.toast) app.set({ toast: undefined });
  app.attempt(() => binding.run(app, stroke.type === 'key' ? stroke.name : ''));
}

function isTextEdit(stroke: Stroke): boolean {
  return stroke.text !== undefined || (stroke.type === 'key' && stroke.name === 'backspace');
}

/**
 * Esc and a key right after it arrive as Alt with that key. Only editors and panes use Alt keys, so anywhere else the
 * stroke counts as two keys.
 */
function isEscapeThenKey(stroke: Stroke, state: State): stroke is KeyEvent {
  if (stroke.type !== 'key' || !/^\x1b.$/su.test(stroke.raw) || state.request) return false;
  if (isFiltering(state)) return false;
  if (state.dialog) return !state.dialog.dialog.field;
  return !isOnDashboard(state) || state.focus === 'chat' || (state.focus === 'copy' && !state.copy?.typing);
}

function splitAltKey(app: App, presenter: ApprovalPresenter, raw: string): void {
  for (const character of raw) handleStroke(app, presenter, characterKey(character, 0, character));
}

/** Whether a character would go to the screen's own keys, and not to a field, the composer or a pane. */
function screenTakesText(state: State): boolean {
  return !state.dialog && !isFiltering(state) && (state.focus === 'chat' || !isOnDashboard(state));
}
