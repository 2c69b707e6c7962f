import { createStore, type StoreApi } from 'zustand/vanilla';
import type { Theme } from '../../../themes/theme.ts';
import type { Agent } from '../../api/records/agents.ts';
import type { Approval } from '../../api/records/approvals.ts';
import { type ConsoleView, DEFAULT_VIEW } from '../../api/records/console-view.ts';
import type { Preferences } from '../../api/records/hub.ts';
import type { Message } from '../../api/records/mail.ts';
import type { CopyMode } from './copy/copy-mode.ts';
import type { Size } from './drawing/rect.ts';
import { type Editor, editorOf } from './input/editor.ts';
import type { ListState } from './lists/list-state.ts';
import type { Dialog, Screen } from './model.ts';
import type { Answers } from './queries.ts';
import { themeOf } from './theme.ts';

/** What has the keyboard on the dashboard. On every other screen, the screen's list has it. */
export type Focus = 'composer' | 'chat' | 'pane' | 'copy';

export interface OpenDialog {
  dialog: Dialog;
  scroll: number;
  field: Editor;
  choice: number;
}

export interface State {
  size: Size;
  root: string;
  screens: readonly Screen[];
  isDemo?: boolean;

  agents: Agent[];
  approvals: Approval[];
  /** The latest messages, oldest first. */
  chat: Message[];
  lastRecipients: string[];
  preferences: Preferences;
  theme: Theme;
  /** Set once the terminal has reported a light background. */
  hasLightBackground?: boolean;
  answers: Answers;
  /** Updated every few seconds, for screens that show how much time is left. */
  now: number;

  screen: string;
  focus: Focus;
  /** The pane that has, or last had, the keyboard. */
  pane: string | null;
  zoomed: boolean;
  /** The chat's share of the width, once the user has changed it. */
  split: number | null;
  layout: ConsoleView['layout'];
  /** Where the user has dragged the dividers between panes, as shares; see `Divider`. */
  cuts: Record<string, number[]>;
  /** How many rows the footer has beyond its usual ones. */
  extraFooterRows: number;
  copy?: CopyMode;
  /** Set once the user has turned the mouse on or off, which overrides the setting. */
  mouse?: boolean;
  /** The chat's last row is `up` rows above the end of this message; while unset, the chat follows the newest. */
  chatScroll?: { seq: number; up: number };

  lists: Record<string, ListState>;
  /** The ids of the current screen's keys that have a handler. */
  enabledKeys: string[];
  /** How many keys and wheel turns the screens have handled. */
  screenInputCount: number;

  draft: Editor;
  history: string[];
  /** Set while Up and Down step through the history. `unsent` is the draft from before that. */
  recalled?: { index: number; unsent: string };
  /** The completion chosen with the arrows, or that the list was dismissed. Any edit resets it. */
  completion?: number | 'dismissed';
  files: string[];

  /** The prefix key has been pressed. It is `arrows` after a resize, when further arrows need no prefix. */
  prefixed: boolean | 'arrows';
  dialog?: OpenDialog;
  /** The request on show. It lies over any other dialog, and takes no answer until it is `armed`. */
  request?: OpenDialog & { id: string; armed: boolean };
  /** Requests that the user has put off. */
  postponed: string[];
  toast?: { text: string; isError: boolean };
}

/** What decides the colours: the theme, and the order of the agents. */
export type Appearance = Pick<State, 'theme' | 'agents'>;

export type ConsoleStore = StoreApi<State>;

export function createConsoleStore(known: Pick<State, 'size' | 'root' | 'screens' | 'preferences'>): ConsoleStore {
  return createStore<State>(() => ({
    ...DEFAULT_VIEW,
    ...known,
    theme: themeOf(known.preferences),
    answers: new Map(),
    now: Date.now(),
    lists: {},
    enabledKeys: [],
    screenInputCount: 0,
    extraFooterRows: 0,
    agents: [],
    approvals: [],
    chat: [],
    lastRecipients: [],
    focus: 'composer',
    draft: editorOf(),
    files: [],
    prefixed: false,
    postponed: [],
  }));
}

export function topDialog({ request, dialog }: State): OpenDialog | undefined {
  return request ?? dialog;
}

export function currentScreen({ screens, screen }: State): Screen {
  return screens.find(({ id }) => id === screen) ?? (screens[0] as Screen);
}

export function isOnDashboard(state: State): boolean {
  return currentScreen(state) === state.screens[0];
}
