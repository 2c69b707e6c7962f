import type { Message } from '../../src/api/records/mail.ts';
import { type Diff, filesOf } from '../../src/api/records/workspace.ts';
import { pluralize } from '../../src/lib/text/phrases.ts';
import { changeSummary, isUndone, keyOf } from '../diffs/items.ts';
import { type Appearance, agentColor, type Line, restyle, span, truncate } from '../kit/text.ts';

const MAX_LINKS = 20;
const MAX_ANSWER_DELAY_MS = 1000;

/** A diff goes under its turn's answer, which is posted just after it; failing that, under the message before it. */
export function diffsByMessage(chat: Message[], recorded: Diff[] | undefined): Map<Message, Diff[]> {
  const placed = new Map<Message, Diff[]>();
  // A revert has no entry of its own: the file names of the reverted turn are struck through instead.
  for (const diff of recorded?.filter(({ reverts }) => !reverts) ?? []) {
    const next = chat.find(({ from, createdAt }) => from === diff.agent && createdAt >= diff.createdAt);
    const isAnswer =
      next?.kind === 'answer' && Date.parse(next.createdAt) - Date.parse(diff.createdAt) < MAX_ANSWER_DELAY_MS;
    const message = isAnswer ? next : chat.findLast(({ createdAt }) => createdAt <= diff.createdAt);
    if (message) placed.set(message, [...(placed.get(message) ?? []), diff]);
  }
  return placed;
}

export function diffLinks(diff: Diff, appearance: Appearance, width: number): Line[] {
  const { muted, accent } = appearance.theme;
  const links = filesOf(diff)
    .slice(0, MAX_LINKS)
    .map((file) => {
      const name = [
        span('± ', { fg: agentColor(diff.agent, appearance) }),
        span(file.path, { fg: accent, underline: true, strike: isUndone({ diff, file }) }),
      ];
      return restyle(truncate([...name, span(' '), ...changeSummary(file, appearance)], width), {
        link: `diffs:${keyOf({ diff, file })}`,
      });
    });
  const more = filesOf(diff).length - links.length;
  const notes = [more > 0 && pluralize(more, 'more file'), diff.gitMove].filter(Boolean);
  return [
    ...links,
    ...notes.map((note) => truncate([span(`± ${note}`, { fg: muted, link: `diffs:${diff.id}` })], width)),
  ];
}
