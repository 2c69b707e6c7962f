import { useLayoutEffect } from 'react';
import { shallow } from 'zustand/shallow';
import type { Point } from './drawing/rect.ts';
import { useApp } from './hooks.ts';
import type { App, Binding } from './model.ts';

type KeyHandler = (key: string) => unknown;
type KeyHandlers<Id extends string> = Partial<Record<Id, KeyHandler | false>>;
/** `step` is the number of rows down. */
type WheelHandler = (step: number, at: Point) => unknown;

/**
 * A screen's keys, by the id that `[keys]` in the settings uses. They are declared outside the component because the
 * help and the palette also list the keys of screens that are not mounted.
 */
export function declareKeys<Id extends string>(
  keys: Record<Id, Omit<Binding, 'id' | 'when' | 'run'>>,
): Array<Binding & { id: Id }> {
  return (Object.keys(keys) as Id[]).map((id) => ({
    ...keys[id],
    id,
    when: ({ enabledKeys }) => enabledKeys.includes(id),
    run: (app, key) => app.screenInput.press(id, key),
  }));
}

/** Says what some declared keys do. While a key has no handler it is disabled, and left out of the hints. */
export function useKeys<Id extends string>(_declared: Array<{ id: Id }>, keys: KeyHandlers<NoInfer<Id>>): void {
  const { screenInput } = useApp();
  useLayoutEffect(() => screenInput.listen({ keys }));
}

export function useWheel(wheel: WheelHandler): void {
  const { screenInput } = useApp();
  useLayoutEffect(() => screenInput.listen({ wheel }));
}

interface Listener {
  keys?: KeyHandlers<string>;
  wheel?: WheelHandler;
}

/** Takes keys and the wheel to the mounted screen. It renders the screen first, so that no handler holds old state. */
export class ScreenInput {
  readonly #listeners = new Set<Listener>();
  #listenersChanged = false;

  constructor(private readonly app: App) {}

  listen(listener: Listener): () => void {
    this.#listeners.add(listener);
    this.#listenersChanged = true;
    return () => {
      this.#listeners.delete(listener);
      this.#listenersChanged = true;
    };
  }

  press(id: string, key: string): unknown {
    return this.#dispatch((listeners) => listeners.flatMap(({ keys }) => keys?.[id] || [])[0]?.(key));
  }

  scroll(step: number, at: Point): unknown {
    return this.#dispatch((listeners) => Promise.all(listeners.map(({ wheel }) => wheel?.(step, at))));
  }

  /** Puts the ids of the keys that have a handler in the state, where the hints bar and the palette find them. */
  storeEnabledKeys(): void {
    if (!this.#listenersChanged) return;
    this.#listenersChanged = false;
    const enabledKeys = [...this.#listeners]
      .flatMap(({ keys = {} }) => Object.keys(keys).filter((id) => keys[id]))
      .sort();
    if (!shallow(enabledKeys, this.app.state.enabledKeys)) this.app.set({ enabledKeys });
  }

  #dispatch(handle: (listeners: Listener[]) => unknown): unknown {
    this.app.renderScreen();
    const result = handle([...this.#listeners]);
    this.app.set({ screenInputCount: this.app.state.screenInputCount + 1 });
    return result;
  }
}
