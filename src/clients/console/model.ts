import type { ComponentType } from 'react';
import type { Client } from '../common/connect.ts';
import type { HubSync } from './hub-sync.ts';
import type { Stroke } from './input/key.ts';
import type { PaneMirrors } from './panes/mirrors.ts';
import type { Query } from './queries.ts';
import type { ScreenInput } from './screen-input.ts';
import type { State } from './state.ts';
import type { Line } from './text/spans.ts';

/** The running console, as key handlers and other actions see it. */
export interface App {
  readonly state: State;
  readonly client: Client;
  readonly panes: PaneMirrors;
  readonly sync: HubSync;
  readonly screenInput: ScreenInput;
  set(change: Partial<State>): void;
  /** Shows a failure of `work` to the user. */
  attempt(work: () => unknown): void;
  /** Writes a sequence, such as a bell, to the user's terminal. */
  writeToTerminal(bytes: string): void;
  /** Runs the binding with this id, whichever group it is in. */
  invoke(id: string): undefined;
  /** Renders the screen now, so that its keys and their handlers match the state. */
  renderScreen(): void;
  /** Returns whether the `TextInput` on show has taken the stroke. */
  offerToTextInput(stroke: Stroke): boolean;
  suspend(): void;
  detach(): void;
}

/** One record drives the key itself, the hints bar, the help and the palette. */
export interface Binding {
  id: string;
  keys: string[];
  description: string;
  /** A word or two for the hints bar. Without a hint the key is only in the help. */
  hint?: string;
  /** How to write the keys in the hints and the help, if the first key does not stand for them all. */
  label?: string;
  /** A key of the dashboard that works from the composer too. */
  whileTyping?: boolean;
  /** A key of a screen that needs no selected item, so the palette offers it on the other screens too. */
  fromAnyScreen?: boolean;
  when?(state: State): boolean;
  run(app: App, key: string): unknown;
}

export interface KeyGroup {
  title: string;
  bindings: Binding[];
  prefixed?: boolean;
  /** The group's keys mean nothing outside their mode, so the palette leaves them out. */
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
  /** Typing a word closes the dialog and continues in the composer, so a letter answers only if no key follows it. */
  closesOnTyping?: boolean;
  /** The dialog is narrower if the terminal is. */
  width?: number;
  /** Stays in view while the body scrolls. */
  heading?(state: State, width: number): Line[];
  body?(state: State, width: number): Line[];
  /** A line to type in, which filters `choices` if there are any. `verb` is the hint for Enter. */
  field?: { label: string; verb?: string; submit?(app: App, text: string): unknown };
  choices?(state: State, query: string, width: number): Choice[];
  bindings?: Binding[];
}

export interface Screen {
  id: string;
  title: string;
  Component: ComponentType;
  /** From `declareKeys`. */
  keys?: Binding[];
  /** Queries that are read before the first frame and kept current on every screen, as those of a badge must be. */
  backgroundQueries?: Query[];
  /** A number for the screen's tab in the header. */
  badge?(state: State): { count: number; urgent?: boolean };
}
