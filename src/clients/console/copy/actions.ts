import { pluralize } from '../../../lib/text/phrases.ts';
import { copyToClipboard } from '../desktop.ts';
import { insideBorder, type Size } from '../drawing/rect.ts';
import type { Stroke } from '../input/key.ts';
import { dashboardLayout } from '../layout.ts';
import type { App } from '../model.ts';
import { chosenPane, focusPane, leaveCopyMode } from '../panes/actions.ts';
import type { State } from '../state.ts';
import { showToast } from '../toast.ts';
import { type CopyMode, maxTop, nextMatch, selectedText, withCursorAt } from './copy-mode.ts';

// Keys pressed while the pane's history is loading are applied after it has loaded, in order.
let historyLoaded: Promise<unknown> = Promise.resolve();

export function enterCopyMode(
  app: App,
  agent: string | undefined = chosenPane(app),
  returnTo?: CopyMode['returnTo'],
): void {
  if (agent === undefined) return;
  focusPane(app, agent);
  const empty = { rows: [], wrapped: new Set<number>(), top: 0, cursor: { x: 0, y: 0 }, query: '' };
  app.set({ focus: 'copy', copy: { ...empty, ...paneSizeOf(app.state, agent), agent, returnTo } });
  loadHistory(app, agent);
}

/** Ends copy mode if it has lost the focus or its pane, and reloads the history if a new width has rewrapped it. */
export function syncCopyMode(app: App): void {
  const { copy, focus } = app.state;
  if (!copy) return;
  const size = paneSizeOf(app.state, copy.agent);
  if (focus !== 'copy') app.set({ copy: undefined });
  else if (size.width === 0) leaveCopyMode(app);
  else if (size.width === copy.width && size.height !== copy.height) app.set({ copy: { ...copy, ...size } });
  else if (size.width !== copy.width) {
    app.set({ copy: { ...copy, ...size, anchor: undefined } });
    loadHistory(app, copy.agent);
  }
}

/** Applies `change` once the pane's history has loaded. */
export function updateWhenLoaded(app: App, change: (mode: CopyMode) => CopyMode | undefined): void {
  historyLoaded = historyLoaded.then(() => {
    const changed = app.state.copy && change(app.state.copy);
    if (changed && app.state.copy) app.set({ copy: changed });
  });
}

/** Copies the selection, or the cursor's line if nothing is selected, and leaves copy mode. */
export function copySelection(app: App): void {
  updateWhenLoaded(app, (mode) => {
    const text = selectedText({ ...mode, anchor: mode.anchor ?? { ...mode.cursor, wholeLines: true } });
    leaveCopyMode(app);
    if (text.trim() !== '') copyToClipboard(app, text, pluralize(text.trimEnd().split('\n').length, 'line'));
    return undefined;
  });
}

export function findNext(app: App, reversed: boolean): void {
  updateWhenLoaded(app, (mode) => {
    const found = nextMatch(mode, reversed ? 'down' : 'up');
    if (!found && mode.query !== '') showToast(app, `"${mode.query}" is not in this pane.`, true);
    return found && withCursorAt(mode, found);
  });
}

export function setCopyMode(app: App, change: Partial<CopyMode>): void {
  if (app.state.copy) app.set({ copy: { ...app.state.copy, ...change } });
}

export function editSearch(app: App, stroke: Stroke): void {
  const { copy } = app.state;
  if (!copy?.typing) return;
  const name = stroke.type === 'key' ? stroke.name : '';
  if (name !== 'backspace' && app.offerToTextInput(stroke)) return;
  const kept = name === 'backspace' ? [...copy.query].slice(0, -1).join('') : name === 'ctrl+u' ? '' : copy.query;
  setCopyMode(app, { query: kept + (stroke.text ?? '').replaceAll('\n', ' ') });
}

function loadHistory(app: App, agent: string): void {
  const reading = app.client.call('panes.history', { agent }).then(({ rows, wrapped, cursor }) => {
    const { copy } = app.state;
    if (copy?.agent !== agent) return;
    const mode = { ...copy, rows, wrapped: new Set(wrapped) };
    app.set({ copy: withCursorAt({ ...mode, top: maxTop(mode) }, cursor) });
  });
  app.attempt(() => reading);
  historyLoaded = reading.catch(() => {});
}

function paneSizeOf(state: State, agent: string): Size {
  const rect = dashboardLayout(state).panes.find((place) => place.agent === agent)?.rect;
  const { width, height } = rect ? insideBorder(rect) : { width: 0, height: 0 };
  return { width, height };
}
