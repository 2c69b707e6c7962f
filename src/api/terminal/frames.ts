/**
 * Neighbouring cells of one style, given as SGR parameters. Either each character of the text fills one cell, or the
 * text is a single grapheme; see `isPlainRun`.
 */
export type CellRun = [style: string, text: string, width: number];
export type Row = CellRun[];

/** What a console must know of a program to encode its input. */
export interface PaneModes {
  applicationCursor: boolean;
  bracketedPaste: boolean;
  focusEvents: boolean;
  alternateScreen: boolean;
  /** The mouse events that the program wants. In order, the modes add presses, releases, drags and all motion. */
  mouse: 'none' | 'x10' | 'vt200' | 'drag' | 'any';
  sgrMouse: boolean;
}

export interface PaneFrame {
  agent: string;
  height: number;
  /** Only the rows that differ from the frame before. */
  rows: Array<[index: number, row: Row]>;
  /** `shape` is as in DECSCUSR, where 0 is the terminal's own. */
  cursor: { x: number; y: number; visible: boolean; shape: number };
  modes: PaneModes;
}

/** A pane's scrollback and screen at one moment. */
export interface PaneHistory {
  rows: Row[];
  /** The rows that continue the one above. */
  wrapped: number[];
  cursor: { x: number; y: number };
}

// Latin, Greek, Cyrillic, box drawing and blocks: every terminal draws these one cell wide.
const ONE_CELL_EACH = /^[\x20-\x7e\u00a0-\u00ac\u00ae-\u02ff\u0370-\u0482\u2500-\u259f]*$/;

/**
 * Whether each character fills one cell, so that the run can be cut anywhere. Terminals may disagree on the width of
 * other text.
 */
export function isPlainRun(text: string): boolean {
  return ONE_CELL_EACH.test(text);
}
