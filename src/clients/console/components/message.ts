import { HANDED_TO_PREFIX } from '../../../api/describe/outage.ts';
import { isFlowStep } from '../../../api/message-origins.ts';
import {
  DEFAULT_THREAD,
  EVERYONE,
  HUMAN,
  HUMAN_NAMES,
  type Message,
  type Recipient,
} from '../../../api/records/mail.ts';
import { formatClockTime } from '../../../lib/text/phrases.ts';
import { describeMentionedFile } from '../../common/describe.ts';
import { SHOWN_BODY_LENGTH } from '../chat-updates.ts';
import type { Appearance } from '../state.ts';
import { renderMarkdown } from '../text/markdown.ts';
import { alignLeftAndRight, type Line, restyle, span } from '../text/spans.ts';
import { wrap } from '../text/wrap.ts';
import { agentColor, joinLines, nameLabel } from './agent-labels.ts';

const GLYPHS: Record<Recipient['state'], string> = { queued: '◌', delivered: '✓', answered: '✓✓', failed: '×' };

const rendered = new WeakMap<Message, { key: string; lines: Line[] }>();

/** A message with its receipts, as rows of at most `width` cells. */
export function messageLines(message: Message, appearance: Appearance, width: number): Line[] {
  const key = [width, appearance.theme.name, ...appearance.agents.map(({ name }) => name)].join(' ');
  const known = rendered.get(message);
  if (known?.key === key) return known.lines;
  const lines =
    message.kind === 'notice' && message.recipients.length === 0
      ? noticeLines(message, appearance, width)
      : mailLines(message, appearance, width);
  rendered.set(message, { key, lines });
  return lines;
}

function mailLines(message: Message, appearance: Appearance, width: number): Line[] {
  const { theme } = appearance;
  const { from, recipients, thread, createdAt, files } = message;
  const muted = { fg: theme.muted };
  // A flow's step quotes the earlier steps, which the chat has shown already, so only its first line is shown.
  const isStep = isFlowStep(message) && recipients[0]?.name !== HUMAN;
  const shown = isStep ? { ...message, body: message.body.split('\n', 1)[0] ?? '', omitted: 0 } : message;
  const to = joinLines(
    recipients.map(({ name }) => [{ ...nameLabel(name, appearance), bold: false }]),
    span(', ', muted),
  );
  const heading = [
    nameLabel(from, appearance),
    ...(to.length > 0 ? [span(' → ', muted), ...to] : []),
    ...(thread === DEFAULT_THREAD ? [] : [span(` · ${thread}`, muted)]),
  ];
  const notes = files.map((file) => [
    span(`+ ${describeMentionedFile(file)}`, { fg: file.skipped ? theme.warning : theme.muted }),
  ]);
  const receipts = recipients
    .filter(({ name }) => name !== HUMAN)
    .map((recipient) => receiptLine(recipient, appearance));
  return [
    alignLeftAndRight(heading, [span(formatClockTime(createdAt), muted)], width),
    ...flagLines(message, appearance, width),
    ...bodyLines(shown, appearance, width),
    ...[...notes, ...receipts].flatMap((line) => wrap(line, width)),
  ];
}

function flagLines(
  { subject, thread, importance, ackRequired, replyRequired }: Message,
  { theme }: Appearance,
  width: number,
): Line[] {
  const flags = [
    importance !== 'normal' && importance,
    ackRequired && 'acknowledge',
    replyRequired && 'reply required',
  ].filter(Boolean);
  const parts = [
    subject && subject !== thread ? [span(subject, { bold: true })] : [],
    flags.length > 0 ? [span(`[${flags.join(', ')}]`, { fg: theme.warning })] : [],
  ];
  return parts.flat().length > 0 ? wrap(joinLines(parts, span(' ')), width) : [];
}

function noticeLines(message: Message, appearance: Appearance, width: number): Line[] {
  const { muted } = appearance.theme;
  return bodyLines(message, appearance, width - 2).map((line, index) => [
    span(index === 0 ? '· ' : '  ', { fg: muted }),
    ...line.map((part) => ({ fg: muted, ...part })),
  ]);
}

function bodyLines({ body, omitted = 0 }: Message, appearance: Appearance, width: number): Line[] {
  const isKnown = (name: string): boolean =>
    [...EVERYONE, ...HUMAN_NAMES].includes(name) || appearance.agents.some((agent) => agent.name === name);
  const mentionColor = (name: string): string | undefined =>
    isKnown(name.toLowerCase()) ? agentColor(name.toLowerCase(), appearance) : undefined;
  const lines = renderMarkdown(body.slice(0, SHOWN_BODY_LENGTH), width, appearance.theme, mentionColor);
  const hidden = Math.max(0, body.length - SHOWN_BODY_LENGTH) + omitted;
  if (hidden === 0) return lines;
  const rest = `… ${hidden} more characters; /export chat has them all`;
  return [...lines, ...wrap([span(rest, { fg: appearance.theme.muted })], width)];
}

function receiptLine({ name, state, reason, paused, cc, acknowledged }: Recipient, { theme }: Appearance): Line {
  const isFailure = state === 'failed' && reason !== 'cancelled' && !reason?.startsWith(HANDED_TO_PREFIX);
  const text = `${GLYPHS[state]} ${cc ? 'cc ' : ''}${name} ${state}${acknowledged ? ', acknowledged' : ''}${reason ? `: ${reason}` : ''}${isFailure ? '; /retry' : ''}`;
  return restyle([span(text)], { fg: isFailure || paused ? theme.danger : theme.muted });
}
