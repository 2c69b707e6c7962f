import isDeepEqual from 'fast-deep-equal';
import { createContext, useContext, useEffect } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { useStoreWithEqualityFn } from 'zustand/traditional';
import type { App } from './model.ts';
import type { Query } from './queries.ts';
import type { Appearance, ConsoleStore, State } from './state.ts';

export const ConsoleContext = createContext<{ app: App; store: ConsoleStore } | undefined>(undefined);

/** A part of the state, or an object of parts. The component renders again when one of those parts changes. */
export function useConsole<Selected>(selector: (state: State) => Selected): Selected {
  return useStore(useConsoleContext().store, useShallow(selector));
}

/** Like `useConsole`, for a small value that the selector builds anew each time, such as a layout or a few lines. */
export function useComputed<Value>(selector: (state: State) => Value): Value {
  return useStoreWithEqualityFn(useConsoleContext().store, selector, isDeepEqual);
}

export function useAppearance(): Appearance {
  return useConsole(({ theme, agents }) => ({ theme, agents }));
}

/** For handlers and effects. What a component draws must come from the other hooks, or it will not stay current. */
export function useApp(): App {
  return useConsoleContext().app;
}

/**
 * The hub's answer to a query, kept current while the component is mounted. It is undefined until it has been read for
 * this argument, unless `keepPrevious` lets the answer for the last argument stand in. A null argument reads nothing.
 */
export function useQuery<Value>(
  query: Query<Value>,
  argument: string | null = '',
  { keepPrevious = false } = {},
): Value | undefined {
  const { app, store } = useConsoleContext();
  useEffect(() => (argument === null ? undefined : app.sync.watch(query, argument)), [app, query, argument]);
  return useStore(store, (state) => (keepPrevious ? query.latest(state) : query.of(state, argument)));
}

function useConsoleContext(): { app: App; store: ConsoleStore } {
  const context = useContext(ConsoleContext);
  if (!context) throw new Error("The console's hooks work only inside one of its layers.");
  return context;
}
