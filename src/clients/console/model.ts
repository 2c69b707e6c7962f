import type { ReactNode } from 'react';
import type { Client } from '../common/connect.ts';
import type { Point, Size } from './drawing/rect.ts';
import type { PaneMirrors } from './panes/mirrors.ts';
import type { Query } from './queries.ts';
import type { State } from './state.ts';
import type { Line } from './text/spans.ts';

/** What an action can reach. */
export interface App {
  readonly state: State;
  readonly client: Client;
  readonly panes: PaneMirrors;
  set(change: Partial<State>): void;
  /** Shows a failure of `work` to the user. */
  attempt(work: () => unknown): void;
  /** Writes a sequence, such as a bell, to the user's terminal. */
  writeToTerminal(bytes: string): void;
  /** Runs the binding with this id, wherever it belongs. */
  invoke(id: string): undefined;
  suspend(): void;
  detach(): void;
}

/** One record drives the key itself, the hints bar, the help and the palette. */
export interface Binding {
  id: string;
  keys: string[];
  description: string;
  /** A word or two for the hints bar. Without it the key is only in the help. */
  hint?: string;
  /** How to write the keys, where the first does not stand for them all. */
  label?: string;
  /** A key of the dashboard that works from the composer too. */
  whileTyping?: boolean;
  when?(state: State): boolean;
  run(app: App, key: string): unknown;
}

export interface KeyGroup {
  title: string;
  bindings: Binding[];
  prefixed?: boolean;
  /** Its keys mean nothing outside their mode, so the palette leaves them out. */
  modal?: boolean;
  screen?: string;
}

export interface Choice {
  label: Line;
  run(app: App): unknown;
}

export interface Dialog {
  title: string;
  urgent?: boolean;
  /** Typing a word closes it and goes on in the composer, so a letter answers only if none follows. */
  closesOnTyping?: boolean;
  /** The widest that it may be. */
  width?: number;
  /** Stays in view while the body scrolls. */
  heading?(state: State, width: number): Line[];
  body?(state: State, width: number): Line[];
  /** A line to type in. With `choices` it filters them. `verb` is the hint for Enter. */
  field?: { label: string; verb?: string; submit?(app: App, text: string): unknown };
  choices?(state: State, query: string, width: number): Choice[];
  bindings?: Binding[];
}

export interface ScreenProps {
  state: State;
  size: Size;
}

export interface Screen {
  id: string;
  title: string;
  View(props: ScreenProps): ReactNode;
  bindings: Binding[];
  /** The keys that every list has. */
  listBindings?: Binding[];
  queries?: Query[];
  /** The wheel has turned over it, by `step` rows down. */
  scroll?(app: App, step: number, at: Point): unknown;
  /** Called after each change of the state while the screen is on show. */
  review?(app: App): void;
  /** A number for the header. */
  badge?(state: State): { count: number; urgent?: boolean };
}
