import type { ReactNode } from 'react';
import { isSlashCommand } from '../../commands/slash-arguments.ts';
import { agentColor, joinLines } from '../components/agent-labels.ts';
import { Lines } from '../components/lines.tsx';
import { contentSize, Panel } from '../components/panel.tsx';
import { useSheetSize } from '../drawing/ink-sheet.tsx';
import { clamp, type Point, type Rect } from '../drawing/rect.ts';
import { useComputed, useConsole, useQuery } from '../hooks.ts';
import type { Editor } from '../input/editor.ts';
import { type EditorLayout, layoutEditor } from '../input/editor-layout.ts';
import type { State } from '../state.ts';
import { fit, type Line, restyle, span, textWidth } from '../text/spans.ts';
import { chosenCompletion, draftWidth, openCompletions } from './draft.ts';
import { argumentOffers, lineToComplete } from './offers.ts';
import { addressees } from './submit.ts';

const MAX_COMPLETIONS = 8;

const layouts = new WeakMap<Editor, EditorLayout & { width: number }>();

/** The rows of the draft that are on show, and the cursor's place in the composer. */
export function visibleDraft(state: State): { rows: string[]; total: number; cursor: Point } {
  const width = draftWidth(state);
  const known = layouts.get(state.draft);
  const layout = known?.width === width ? known : { ...layoutEditor(state.draft, width), width };
  layouts.set(state.draft, layout);
  const { rows, cursor } = layout;
  const height = clamp(rows.length, 1, Math.floor(state.size.height / 3));
  const top = clamp(cursor.row - Math.floor(height / 2), 0, rows.length - height);
  return {
    rows: rows.slice(top, top + height),
    total: rows.length,
    cursor: { x: cursor.column + 2, y: cursor.row - top + 1 },
  };
}

export function Composer({ rect }: { rect: Rect }): ReactNode {
  const { muted, focused, isEmpty, firstAgent } = useConsole(({ theme, focus, draft, agents }) => ({
    muted: theme.muted,
    focused: focus === 'composer',
    isEmpty: draft.text === '',
    firstAgent: agents[0]?.name,
  }));
  const { rows, total } = useComputed(visibleDraft);
  const title = useComputed(titleOf);
  useQuery(argumentOffers, useConsole(lineToComplete));
  const placeholder = firstAgent
    ? `@${firstAgent} or @all to address, @path to attach a file, / for commands`
    : '/spawn starts an agent; / lists the commands';
  return (
    <Panel
      rect={rect}
      focused={focused}
      title={title}
      footer={total > rows.length ? [span(`${total} rows`, { fg: muted })] : []}
    >
      <Lines lines={isEmpty ? [[span(placeholder, { fg: muted })]] : rows.map((row) => [span(row)])} />
    </Panel>
  );
}

function titleOf(state: State): Line {
  if (isSlashCommand(state.draft.text) && !/^\s*\/ask\s+\S/i.test(state.draft.text))
    return [span('Command', { bold: true })];
  const names = addressees(state).map((name) => [span(`@${name}`, { fg: agentColor(name, state), bold: true })]);
  return names.length === 0
    ? [span('Message', { bold: true })]
    : [span('To ', { bold: true }), ...joinLines(names, span(' '))];
}

/** Just above the composer, whose top is at `bottom`. */
export function completionsRect(state: State, bottom: number): Rect | undefined {
  const candidates = openCompletions(state)?.candidates;
  if (!candidates) return undefined;
  const widest = (part: 'text' | 'detail'): number => Math.max(...candidates.map((each) => textWidth(each[part])));
  const height = Math.min(candidates.length + 2, MAX_COMPLETIONS + 2, bottom);
  return {
    x: 1,
    y: bottom - height,
    width: Math.min(state.size.width - 2, 100, widest('text') + widest('detail') + 8),
    height,
  };
}

export function CompletionList(): ReactNode {
  const theme = useConsole((state) => state.theme);
  const candidates = useConsole(openCompletions)?.candidates ?? [];
  const chosen = useConsole(chosenCompletion);
  const size = useSheetSize();
  const room = contentSize(size);
  const column = Math.max(...candidates.map(({ text }) => textWidth(text))) + 2;
  const lines = candidates.map(({ text, detail }, index) => {
    const line = [
      span(index === chosen ? '› ' : '  '),
      ...fit([span(text)], column),
      span(detail, { fg: theme.muted }),
    ];
    const link = `complete:${index}`;
    return index === chosen
      ? restyle(fit(line, room.width), { bg: theme.selection, fg: theme.onSelection, link })
      : line;
  });
  const footer =
    candidates.length > room.height ? [span(`${chosen + 1}/${candidates.length}`, { fg: theme.muted })] : [];
  return (
    <Panel rect={{ ...size, x: 0, y: 0 }} footer={footer}>
      <Lines lines={lines.slice(Math.max(0, chosen + 1 - room.height))} />
    </Panel>
  );
}
