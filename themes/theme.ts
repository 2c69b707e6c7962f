/**
 * What each colour is for. Every colour is '#rrggbb'. Body text has no role here: it keeps the
 * terminal's own foreground and background.
 */
export interface Theme {
  name: string;
  /** Marks what has the focus. */
  accent: string;
  muted: string;
  border: string;
  /** Only for what needs the human. */
  danger: string;
  warning: string;
  success: string;
  /** Inline code. */
  code: string;
  /** The background of a selected row. */
  selection: string;
  /** Plain text on a selected row, or on a changed line of a diff. */
  onSelection: string;
  /** Text on an `accent` or `danger` background. */
  onAccent: string;

  /** Diff foregrounds. */
  added: string;
  removed: string;
  /** Diff backgrounds, for a changed line and for the changed words in it. */
  addedLine: string;
  removedLine: string;
  addedWord: string;
  removedWord: string;

  /** Syntax highlighting. */
  keyword: string;
  string: string;
  number: string;
  comment: string;

  /** The human's name, wherever agents' names have their colours. */
  human: string;
  /** Six distinct colours, none of them red. */
  agents: string[];
}
