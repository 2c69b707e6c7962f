import type { ReactNode } from 'react';
import { Footer, footerRect } from './components/footer.tsx';
import { Header } from './components/header.tsx';
import { CompletionList, completionsRect } from './composer/view.tsx';
import { layoutDialog } from './dialogs/layout.ts';
import { DialogView } from './dialogs/view.tsx';
import type { Rect } from './drawing/rect.ts';
import { bodyRect, HEADER_HEIGHT } from './layout.ts';
import { currentScreen, isOnDashboard, type State, topDialog } from './state.ts';

/** Each is an Ink root of its own, so that a key in the composer draws four rows and not the screen. */
export interface Layer {
  /** Undefined while it is hidden. */
  rect(state: State): Rect | undefined;
  view(state: State, rect: Rect): ReactNode;
  /** Changes to these do not draw it again. */
  ignores: ReadonlyArray<keyof State>;
}

const TYPING: Array<keyof State> = [
  'copy',
  'draft',
  'history',
  'recalled',
  'completion',
  'files',
  'prefixed',
  'toast',
  'dialog',
  'request',
];

export const UNDER_PANES: Layer[] = [
  {
    rect: ({ size }) => ({ x: 0, y: 0, width: size.width, height: HEADER_HEIGHT }),
    view: (state) => <Header state={state} />,
    ignores: TYPING,
  },
  {
    rect(state) {
      const body = bodyRect(state);
      return { ...body, height: Math.max(1, Math.min(body.height, footerRect(state).y - body.y)) };
    },
    view(state, size) {
      const { View } = currentScreen(state);
      return <View state={state} size={size} />;
    },
    ignores: TYPING,
  },
];

export const OVER_PANES: Layer[] = [
  { rect: footerRect, view: (state) => <Footer state={state} />, ignores: ['chat', 'chatScroll'] },
  {
    rect: (state) =>
      isOnDashboard(state) && !topDialog(state) ? completionsRect(state, footerRect(state).y) : undefined,
    view: (state, rect) => <CompletionList state={state} rect={rect} />,
    ignores: ['chat'],
  },
  {
    rect(state) {
      const open = topDialog(state);
      return open && layoutDialog(open, state).rect;
    },
    view(state) {
      const open = topDialog(state);
      return open && <DialogView open={open} state={state} />;
    },
    ignores: ['chat', 'draft'],
  },
];
