import { moveInDialog } from '../dialogs/bindings.ts';
import { layoutDialog } from '../dialogs/layout.ts';
import { closeDialog } from '../dialogs/open.ts';
import { contains, insideBorder, type Point } from '../drawing/rect.ts';
import type { MouseEvent } from '../input/key.ts';
import { dashboardLayout, HEADER_HEIGHT, type PanePlace } from '../layout.ts';
import type { App } from '../model.ts';
import { focusComposer, focusPane, moveDivider, setChatWidth } from '../panes/actions.ts';
import { isOnDashboard, type OpenDialog, topDialog } from '../state.ts';
import { forwardMouse, selectionDragHandler, wheelInPane } from './in-pane.ts';
import { followLink } from './links.ts';

const WHEEL_ROWS = 3;

type DragHandler = (event: MouseEvent) => unknown;

/** Routes each mouse event to what is under the pointer. */
export class MouseRouter {
  /** Set by a press, to receive that button's drags and its release. */
  #dragHandler: DragHandler | undefined;

  constructor(
    private readonly app: App,
    private readonly hitAt: (point: Point) => { link: string | undefined; onTop: boolean },
  ) {}

  handle(event: MouseEvent): unknown {
    const { app } = this;
    if (event.action === 'drag' || event.action === 'release') return this.#dragHandler?.(event);
    if (event.action === 'press') this.#dragHandler = undefined;
    const step = { 'wheel-up': -WHEEL_ROWS, 'wheel-down': WHEEL_ROWS, press: 0, move: 0 }[event.action];
    const isClick = event.action === 'press' && event.button === 0;
    const { link, onTop } = this.hitAt(event);
    const open = topDialog(app.state);
    if (open) return step ? moveInDialog(app, step) : isClick && this.#clickDialog(open, event, link);
    const place =
      onTop || !isOnDashboard(app.state)
        ? undefined
        : dashboardLayout(app.state).panes.find(({ rect }) => contains(insideBorder(rect), event));
    if (place) return this.#handleInPane(place, event, step);
    if (step) return app.screenInput.scroll(step, event);
    if (!isClick) return undefined;
    return link ? followLink(app, link) : isOnDashboard(app.state) && this.#clickDashboard(event, onTop);
  }

  #clickDialog(open: OpenDialog, point: Point, link: string | undefined): unknown {
    const { request } = this.app.state;
    // Like a key, a click made before the request could be read must not answer it.
    if (request && !request.armed) return undefined;
    if (contains(layoutDialog(open, this.app.state).rect, point)) return link && followLink(this.app, link);
    return !request && !open.field.text && closeDialog(this.app);
  }

  #handleInPane(place: PanePlace, event: MouseEvent, step: number): void {
    const { app } = this;
    const isPress = event.action === 'press';
    if (isPress && app.state.copy?.agent !== place.agent) focusPane(app, place.agent);
    const isForwarded = forwardMouse(app, place, event);
    if (isPress)
      this.#dragHandler = isForwarded
        ? (next) => forwardMouse(app, place, next)
        : selectionDragHandler(app, place, event);
    else if (step && !isForwarded) wheelInPane(app, place, step);
  }

  #clickDashboard(point: Point, onFooter: boolean): void {
    const { app } = this;
    if (point.y < HEADER_HEIGHT) return;
    const { chat, panes, dividers } = dashboardLayout(app.state);
    const divider = dividers.find(({ rect }) => contains(rect, point));
    const pane = panes.find(({ rect }) => contains(rect, point));
    if (onFooter) focusComposer(app);
    else if (chat && panes.length > 0 && [chat.width - 1, chat.width].includes(point.x)) {
      this.#dragHandler = ({ x }) => setChatWidth(app, chat.width + x - point.x);
    } else if (divider) {
      const { axis, edges, index } = divider;
      this.#dragHandler = (event) =>
        event[axis] === point[axis] && event.action === 'release'
          ? focusPane(app, pane?.agent)
          : moveDivider(app, divider, (edges[index] ?? 0) + event[axis] - point[axis]);
    } else if (pane) focusPane(app, pane.agent);
    else focusComposer(app);
  }
}
