import type { Message } from '../../src/api/records/mail.ts';
import { type Diff, filesOf } from '../../src/api/records/workspace.ts';
import { readEarlierChat } from '../../src/clients/console/chat-updates.ts';
import { agentColor } from '../../src/clients/console/components/agent-labels.ts';
import { messageLines } from '../../src/clients/console/components/message.ts';
import { contentSize } from '../../src/clients/console/components/panel.tsx';
import type { Size } from '../../src/clients/console/drawing/rect.ts';
import { dashboardLayout } from '../../src/clients/console/layout.ts';
import { memo } from '../../src/clients/console/memo.ts';
import type { App } from '../../src/clients/console/model.ts';
import type { State } from '../../src/clients/console/state.ts';
import { type Line, restyle, span, truncate } from '../../src/clients/console/text/spans.ts';
import { wrap } from '../../src/clients/console/text/wrap.ts';
import { count } from '../../src/lib/text/phrases.ts';
import { changeSummary, diffs, isUndone, keyOf } from '../diffs/items.ts';
import { activityHeight } from './activity.tsx';

const MAX_LINKS = 20;
const ANSWER_FOLLOWS_MS = 1000;

interface Block {
  seq: number;
  lines(): Line[];
}

/** The rows on show. Only the messages that reach into them are laid out. */
export function chatLines(state: State, { width, height }: Size): Line[] {
  if (state.chat.length === 0) {
    const lines = welcome(state, width);
    return lines.length > height ? lines.filter((line) => line.some(({ text }) => text !== '')) : lines;
  }
  const { seq = Number.POSITIVE_INFINITY, up = 0 } = state.chatScroll ?? {};
  let lines: Line[] = [];
  for (const block of blocksOf(state, width).toReversed()) {
    if (lines.length >= height + up) break;
    if (block.seq <= seq) lines = [...block.lines(), ...lines];
  }
  const shown = lines.slice(0, lines.length - up).slice(-height);
  return shown[0]?.length === 0 && shown.length < height ? shown.slice(1) : shown;
}

export function chatRoom(state: State): Size {
  const column = dashboardLayout({ ...state, zoomed: false }).chat ?? state.size;
  return contentSize({ width: column.width, height: column.height - activityHeight(column.height) });
}

/** The position is kept as a message and a row in it, so that it holds while more arrive. */
export async function scrollChat(app: App, step: number): Promise<void> {
  const { width, height } = chatRoom(app.state);
  let total = 0;
  const ends = blocksOf(app.state, width).map(({ seq, lines }) => {
    total += lines().length;
    return { seq, end: total };
  });
  const { chatScroll } = app.state;
  const bottom = (ends.find(({ seq }) => seq === chatScroll?.seq)?.end ?? total) - (chatScroll?.up ?? 0);
  const wanted = Math.max(height, bottom + step);
  const anchor = wanted < total ? ends.find(({ end }) => end >= wanted) : undefined;
  app.set({ chatScroll: anchor && { seq: anchor.seq, up: anchor.end - wanted } });
  if (anchor && wanted < 2 * height) await readEarlierChat(app);
}

/** Each message, followed by the diffs that belong under it. */
function blocksOf(state: State, width: number): Block[] {
  const placed = placeDiffs(state.chat, diffs.of(state));
  return state.chat.map((message) => ({
    seq: message.seq,
    lines: () => [
      [],
      ...messageLines(message, state, width),
      ...(placed.get(message) ?? []).flatMap((diff) => diffLinks(diff, state, width)),
    ],
  }));
}

/** A diff goes under its turn's answer, which is posted just after it; failing that, where it falls in time. */
const placeDiffs = memo((chat: Message[], recorded: Diff[] | undefined) => {
  const placed = new Map<Message, Diff[]>();
  // A revert shows as the names of its turn, struck through.
  for (const diff of recorded?.filter(({ reverts }) => !reverts) ?? []) {
    const next = chat.find(({ from, createdAt }) => from === diff.agent && createdAt >= diff.createdAt);
    const isAnswer =
      next?.kind === 'answer' && Date.parse(next.createdAt) - Date.parse(diff.createdAt) < ANSWER_FOLLOWS_MS;
    const message = isAnswer ? next : chat.findLast(({ createdAt }) => createdAt <= diff.createdAt);
    if (message) placed.set(message, [...(placed.get(message) ?? []), diff]);
  }
  return placed;
});

function diffLinks(diff: Diff, state: State, width: number): Line[] {
  const { muted, accent } = state.theme;
  const links = filesOf(diff)
    .slice(0, MAX_LINKS)
    .map((file) => {
      const name = [
        span('± ', { fg: agentColor(diff.agent, state) }),
        span(file.path, { fg: accent, underline: true, strike: isUndone({ diff, file }) }),
      ];
      return restyle(truncate([...name, span(' '), ...changeSummary(file, state)], width), {
        link: `diffs:${keyOf({ diff, file })}`,
      });
    });
  const more = filesOf(diff).length - links.length;
  const notes = [more > 0 && count(more, 'more file'), diff.gitMove].filter(Boolean);
  return [
    ...links,
    ...notes.map((note) => truncate([span(`± ${note}`, { fg: muted, link: `diffs:${diff.id}` })], width)),
  ];
}

function welcome({ agents, theme }: State, width: number): Line[] {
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
  return [...lines, ...demo].flatMap((line) => wrap(line, width));
}
