import { type ReactNode, useMemo } from 'react';
import { readEarlierChat } from '../../src/clients/console/chat-updates.ts';
import { rowsMovedBy } from '../../src/clients/console/keys/movement.ts';
import { dashboardLayout } from '../../src/clients/console/layout.ts';
import { recentDiffs } from '../diffs/items.ts';
import { type App, focusComposer } from '../kit/actions.ts';
import { contentSize, Lines, Panel, type Rect, type Size } from '../kit/components.ts';
import { declareKeys, useApp, useAppearance, useConsole, useKeys, useQuery, useWheel } from '../kit/hooks.ts';
import { type Appearance, type Line, messageLines, span, wrap } from '../kit/text.ts';
import { activityHeight } from './activity.tsx';
import { diffLinks, diffsByMessage } from './chat-diffs.ts';

export const CHAT_KEYS = declareKeys({
  write: { keys: ['enter'], hint: 'write', description: 'Write a message' },
  'scroll-chat': {
    keys: ['up', 'down', 'k', 'j', 'home', 'end'],
    label: 'j/k',
    hint: 'scroll',
    description: 'Scroll the chat',
  },
  'page-chat': {
    keys: ['pageup', 'pagedown'],
    label: 'PgUp PgDn',
    description: 'Page through the chat, from the composer too',
    whileTyping: true,
  },
});

/** A message and the diffs that belong under it. It is laid out only when its lines are asked for. */
interface Block {
  seq: number;
  lines(width: number): Line[];
}

/** With no `rect`, as while a pane is zoomed, the chat is hidden but its keys still work. */
export function Chat({ rect }: { rect: Rect | undefined }): ReactNode {
  const app = useApp();
  const appearance = useAppearance();
  const { chat, chatScroll } = useConsole(({ chat, chatScroll }) => ({ chat, chatScroll }));
  const focused = useConsole(({ focus }) => focus === 'chat');
  const diffs = useQuery(recentDiffs);
  const diffsUnder = useMemo(() => diffsByMessage(chat, diffs), [chat, diffs]);
  const blocks = chat.map(
    (message): Block => ({
      seq: message.seq,
      lines: (width) => [
        [],
        ...messageLines(message, appearance, width),
        ...(diffsUnder.get(message) ?? []).flatMap((diff) => diffLinks(diff, appearance, width)),
      ],
    }),
  );
  const scroll = (key: string): unknown => scrollChat(app, blocks, rowsMovedBy(key, unzoomedSize(app).height - 1));
  useKeys(CHAT_KEYS, { write: () => focusComposer(app), 'scroll-chat': scroll, 'page-chat': scroll });
  useWheel((step) => scrollChat(app, blocks, step));
  if (!rect) return null;
  const size = contentSize(rect);
  const footer = chatScroll ? [span('↓ PgDn for newer', { fg: appearance.theme.warning })] : [];
  return (
    <Panel rect={rect} focused={focused} title="Chat" footer={footer}>
      <Lines lines={chat.length === 0 ? welcomeLines(appearance, size) : visibleLines(blocks, size, chatScroll)} />
    </Panel>
  );
}

function visibleLines(blocks: Block[], { width, height }: Size, { seq, up } = { seq: Infinity, up: 0 }): Line[] {
  let lines: Line[] = [];
  for (const block of blocks.toReversed()) {
    if (lines.length >= height + up) break;
    if (block.seq <= seq) lines = [...block.lines(width), ...lines];
  }
  const shown = lines.slice(0, lines.length - up).slice(-height);
  return shown[0]?.length === 0 && shown.length < height ? shown.slice(1) : shown;
}

function unzoomedSize({ state }: App): Size {
  const column = dashboardLayout({ ...state, zoomed: false }).chat ?? state.size;
  return contentSize({ width: column.width, height: column.height - activityHeight(column.height) });
}

/** The position is kept as a message and a row in it, so that it holds while more messages arrive. */
async function scrollChat(app: App, blocks: Block[], step: number): Promise<void> {
  const { width, height } = unzoomedSize(app);
  let total = 0;
  const ends = blocks.map(({ seq, lines }) => {
    total += lines(width).length;
    return { seq, end: total };
  });
  const { chatScroll } = app.state;
  const bottom = (ends.find(({ seq }) => seq === chatScroll?.seq)?.end ?? total) - (chatScroll?.up ?? 0);
  const wanted = Math.max(height, bottom + step);
  const anchor = wanted < total ? ends.find(({ end }) => end >= wanted) : undefined;
  app.set({ chatScroll: anchor && { seq: anchor.seq, up: anchor.end - wanted } });
  if (anchor && wanted < 2 * height) await readEarlierChat(app);
}

function welcomeLines({ agents, theme }: Appearance, { width, height }: Size): Line[] {
  const [first, second = first] = agents.map(({ name }) => name);
  const example = (text: string, meaning: string): Line[] => [
    [span(text, { fg: theme.code })],
    [span(meaning, { fg: theme.muted })],
    [],
  ];
  const lines = first
    ? [
        ...example(`@${first} add a test for this`, 'gives one agent a job'),
        ...example(`@${second} review @README.md`, 'attaches a file'),
        ...example('@all what would you change?', 'asks everyone'),
        [span('Answers appear here. Dangerous commands wait for your key.', { fg: theme.muted })],
      ]
    : example('/spawn claude', 'starts an agent; so do codex, gemini and opencode');
  const demo = agents.some(({ runtime }) => runtime !== 'custom')
    ? []
    : example('colab demo', 'shows a tour, with no account');
  const wrapped = [...lines, ...demo].flatMap((line) => wrap(line, width));
  return wrapped.length > height ? wrapped.filter((line) => line.some(({ text }) => text !== '')) : wrapped;
}
