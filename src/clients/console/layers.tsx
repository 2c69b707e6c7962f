import { type ComponentType, type ReactNode, useMemo } from 'react';
import { createStore } from 'zustand';
import { Footer, footerRect } from './components/footer.tsx';
import { Header } from './components/header.tsx';
import { CompletionList, completionsRect } from './composer/view.tsx';
import { layoutDialog } from './dialogs/layout.ts';
import { DialogView } from './dialogs/view.tsx';
import { InkSheet } from './drawing/ink-sheet.tsx';
import type { Rect } from './drawing/rect.ts';
import { ConsoleContext, useConsole } from './hooks.ts';
import { bodyRect, HEADER_HEIGHT, isTooSmall } from './layout.ts';
import type { App } from './model.ts';
import { type ConsoleStore, currentScreen, isOnDashboard, type State, topDialog } from './state.ts';

export type Layers = Record<'header' | 'screen' | 'footer' | 'completions' | 'dialog', Layer>;

/** Each layer is an Ink root of its own, so that a key in the composer draws four rows and not the whole terminal. */
export function createLayers(app: App, onChange: () => void): Layers {
  const layer = (Component: ComponentType, rectOf: Layer['rectOf']): Layer =>
    new Layer(app, Component, rectOf, new InkSheet(onChange));
  return {
    header: layer(Header, ({ size }) => ({ x: 0, y: 0, width: size.width, height: HEADER_HEIGHT })),
    screen: layer(CurrentScreen, (state) => {
      const body = bodyRect(state);
      return { ...body, height: Math.max(1, Math.min(body.height, footerRect(state).y - body.y)) };
    }),
    footer: layer(Footer, footerRect),
    completions: layer(CompletionList, (state) =>
      isOnDashboard(state) && !topDialog(state) ? completionsRect(state, footerRect(state).y) : undefined,
    ),
    dialog: layer(DialogView, (state) => {
      const open = topDialog(state);
      return open && layoutDialog(open, state).rect;
    }),
  };
}

/** A component and its place. Its hooks see the state only when it is updated, so many changes cost one render. */
export class Layer {
  /** Undefined while the layer is hidden. */
  rect: Rect | undefined;
  #store: ConsoleStore | undefined;
  #content: ReactNode;

  constructor(
    private readonly app: App,
    private readonly Component: ComponentType,
    readonly rectOf: (state: State) => Rect | undefined,
    readonly ink: InkSheet,
  ) {}

  /** Returns whether there is anything for `flushReact` to render. */
  update(): boolean {
    const { app, Component, rect: lastRect } = this;
    const { state } = app;
    if (state === this.#store?.getState()) return false;
    this.#store ??= createStore(() => state);
    this.#store.setState(state, true);
    this.#content ??= (
      <ConsoleContext value={{ app, store: this.#store }}>
        <Component />
      </ConsoleContext>
    );
    this.rect = isTooSmall(state) ? undefined : this.rectOf(state);
    if (this.rect) this.ink.update(this.#content, this.rect);
    else if (lastRect) this.ink.update(null, lastRect);
    return true;
  }
}

function CurrentScreen(): ReactNode {
  const { Component } = useConsole(currentScreen);
  // React renders a `useState` change later, unless a store changes too. The next key must find it rendered.
  useConsole((state) => state.screenInputCount);
  return useMemo(() => <Component />, [Component]);
}
