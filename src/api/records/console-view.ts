export const LAYOUTS = ['auto', 'tabs', 'rows', 'columns'] as const;

/** What a console restores when it attaches. */
export interface ConsoleView {
  screen: string;
  pane: string | null;
  zoomed: boolean;
  /** The chat's share of the width, if the user has changed it. */
  split: number | null;
  layout: (typeof LAYOUTS)[number];
  /** Where the user has dragged the dividers between panes, as fractions of the available space. */
  cuts: Record<string, number[]>;
  draft: string;
  history: string[];
}

export const DEFAULT_VIEW: ConsoleView = {
  screen: 'dashboard',
  pane: null,
  zoomed: false,
  split: null,
  layout: 'auto',
  cuts: {},
  draft: '',
  history: [],
};
