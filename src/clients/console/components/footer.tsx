import { Box } from 'ink';
import type { ComponentType, ReactNode } from 'react';
import { Composer, visibleDraft } from '../composer/view.tsx';
import { SearchField } from '../copy/search-field.tsx';
import type { Point, Rect } from '../drawing/rect.ts';
import { useComputed, useConsole } from '../hooks.ts';
import { keyLabel } from '../input/key.ts';
import { activeBindings } from '../keys/table.ts';
import { FilterField, filterField } from '../lists/filter.tsx';
import { isFiltering } from '../lists/list-state.ts';
import { needsStrip } from '../needs.ts';
import { isOnDashboard, type State, topDialog } from '../state.ts';
import { alignLeftAndRight, type Line, lineWidth, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';
import { flowsStrip } from './flows-strip.ts';
import { hintsLine } from './hints.ts';
import { Lines, useWidth } from './lines.tsx';
import { layoutField } from './text-field.tsx';

const MAX_TOAST_ROWS = 6;

export function footerRect(state: State): Rect {
  const height = stripLines(state).length + composerHeight(state) + Math.max(1, toastLines(state).length);
  return { x: 0, y: state.size.height - height, width: state.size.width, height };
}

/** The composer, on the dashboard, and under it the hints bar, or in its place a toast, a filter or a search. */
export function Footer(): ReactNode {
  const width = useWidth();
  const strips = useComputed(stripLines);
  const height = useConsole(composerHeight);
  const LastRow = useConsole(lastRowComponent);
  return (
    <>
      <Lines lines={strips} />
      {height > 0 && <Composer rect={{ x: 0, y: strips.length, width, height }} />}
      <Box marginTop={height} paddingLeft={1}>
        <LastRow />
      </Box>
    </>
  );
}

function lastRowComponent(state: State): ComponentType {
  if (state.prefixed || topDialog(state)) return ToastOrHints;
  if (isFiltering(state)) return FilterField;
  return isOnDashboard(state) && state.focus !== 'pane' && state.copy?.typing ? SearchField : ToastOrHints;
}

function ToastOrHints(): ReactNode {
  const width = useWidth();
  const toast = useComputed(toastLines);
  const hints = useComputed(hintsBar);
  return <Lines lines={toast.length > 0 ? toast : [hints]} width={width - 1} />;
}

/** Where the cursor is, if the footer has the keyboard. */
export function footerCursor(state: State): Point | undefined {
  if (isFiltering(state)) return { x: 1 + layoutField(filterField(state)).cursor.x, y: state.size.height - 1 };
  if (!isOnDashboard(state) || state.focus !== 'composer') return undefined;
  const { x, y } = visibleDraft(state).cursor;
  return { x, y: footerRect(state).y + stripLines(state).length + y };
}

function stripLines(state: State): Line[] {
  return isOnDashboard(state) ? [...flowsStrip(state), ...needsStrip(state)] : [];
}

function composerHeight(state: State): number {
  return isOnDashboard(state) ? visibleDraft(state).rows.length + 2 : 0;
}

function toastLines(state: State): Line[] {
  const { toast, theme, size, prefixed } = state;
  if (!toast || prefixed || state.copy?.typing || isFiltering(state)) return [];
  const line = toast.isError
    ? [span(`! ${toast.text}`, { fg: theme.danger })]
    : [span(toast.text, { fg: theme.success })];
  return wrap(line, size.width - 2).slice(0, MAX_TOAST_ROWS);
}

function hintsBar(state: State): Line {
  const { theme, prefixed, size } = state;
  const width = size.width - 2;
  const prefix = keyLabel(state.preferences.prefixKey);
  const key = (text: string): Line => [span(text, { fg: theme.accent, bold: true })];
  if (prefixed) {
    const lead = [span(` ${prefix} `, { fg: theme.accent, inverse: true, bold: true }), span(' ')];
    return [...lead, ...hintsLine(activeBindings(state), state, width - lineWidth(lead))];
  }
  if (topDialog(state)) return [];
  if (isOnDashboard(state) && state.focus === 'pane') {
    const lead = [
      span('Keys go to the pane. ', { fg: theme.muted }),
      ...key(prefix),
      span(' then ', { fg: theme.muted }),
    ];
    const bindings = activeBindings({ ...state, prefixed: true }).map((binding) => ({
      ...binding,
      label: binding.label ?? binding.keys[0],
    }));
    return [...lead, ...hintsLine(bindings, state, width - lineWidth(lead))];
  }
  if (state.copy && isOnDashboard(state)) {
    const { cursor, rows } = state.copy;
    const position = [span(`line ${cursor.y + 1} of ${rows.length}`, { fg: theme.muted })];
    return alignLeftAndRight(hintsLine(activeBindings(state), state, width - lineWidth(position) - 2), position, width);
  }
  const isWriting = isOnDashboard(state) && state.focus === 'composer';
  const tail = isWriting ? [span('  '), ...key(prefix), span(' panes, help', { fg: theme.muted })] : [];
  return [...hintsLine(activeBindings(state), state, width - lineWidth(tail)), ...tail];
}
