import { copySelection, enterCopyMode, updateWhenLoaded } from '../copy/actions.ts';
import { maxTop, scrolledBy, withCursorAt } from '../copy/copy-mode.ts';
import { clamp, insideBorder, type Point } from '../drawing/rect.ts';
import type { MouseEvent } from '../input/key.ts';
import { namedKey } from '../input/key-names.ts';
import type { PanePlace } from '../layout.ts';
import type { App } from '../model.ts';
import { leaveCopyMode } from '../panes/actions.ts';
import { encodeKey, encodeMouse } from '../panes/encode-input.ts';
import { topRowOf } from '../panes/mirrors.ts';

/** Sends the event to the pane's program if that has asked for the mouse, and returns whether it has asked. */
export function forwardMouse(app: App, { agent, rect }: PanePlace, event: MouseEvent): boolean {
  const modes = app.panes.get(agent)?.modes;
  if (!modes || modes.mouse === 'none' || app.state.copy?.agent === agent) return false;
  const { x, y, width, height } = insideBorder(rect);
  const data = encodeMouse(
    event,
    {
      x: clamp(event.x - x, 0, width - 1),
      y: topRowOf(app.panes.get(agent), height) + clamp(event.y - y, 0, height - 1),
    },
    modes,
  );
  if (data) app.attempt(() => app.client.call('panes.input', { agent, data, report: event.action === 'move' }));
  return true;
}

export function wheelInPane(app: App, { agent }: PanePlace, step: number): void {
  const modes = app.panes.get(agent)?.modes;
  if (app.state.copy?.agent !== agent) {
    // A full-screen program has no scrollback, so the wheel sends it arrow keys, as terminals do.
    if (modes?.alternateScreen) {
      const data = encodeKey(namedKey(step < 0 ? 'up' : 'down', 0, ''), modes).repeat(Math.abs(step));
      app.attempt(() => app.client.call('panes.input', { agent, data }));
    }
    if (modes?.alternateScreen || step > 0) return;
    enterCopyModeByMouse(app, agent);
  }
  updateWhenLoaded(app, (mode) => {
    const moved = scrolledBy(mode, step);
    if (moved.top === maxTop(moved) && mode.returnTo && !mode.anchor) leaveCopyMode(app);
    return moved;
  });
}

/** Handles a drag that began at `start`: selects text, and copies it when the button is released. */
export function selectionDragHandler(app: App, { agent, rect }: PanePlace, start: Point): (event: MouseEvent) => void {
  const corner = insideBorder(rect);
  let hasBegun = false;
  return (event) => {
    if (event.action === 'release') {
      if (hasBegun) copySelection(app);
      return;
    }
    if (!hasBegun) {
      if (app.state.copy?.agent !== agent) enterCopyModeByMouse(app, agent);
      updateWhenLoaded(app, (mode) => ({
        ...mode,
        anchor: { x: start.x - corner.x, y: mode.top + start.y - corner.y, wholeLines: false },
      }));
    }
    hasBegun = true;
    updateWhenLoaded(app, (mode) => withCursorAt(mode, { x: event.x - corner.x, y: mode.top + event.y - corner.y }));
  };
}

function enterCopyModeByMouse(app: App, agent: string): void {
  leaveCopyMode(app);
  const { focus } = app.state;
  enterCopyMode(app, agent, focus === 'copy' ? 'pane' : focus);
}
