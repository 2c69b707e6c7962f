export interface Section {
  heading: string;
  text: string;
  /** The file in which the whole text can be read. */
  path: string;
  /** Which end to keep of a text that is too long. */
  keep: 'start' | 'end';
}

/** The share of the limit that is kept for each later section, however long the earlier ones are. */
const MIN_SHARE = 1 / 7;

/**
 * Joins the sections in at most `limit` characters. Earlier sections get room first, and a section that is cut says
 * where the rest is.
 */
export function fitSections(all: Section[], limit: number): string {
  const sections = all.filter(({ text }) => text !== '');
  let room = limit;
  return sections
    .map((section, index) => {
      const reservedForLater = sections
        .slice(index + 1)
        .reduce((sum, later) => sum + Math.min(fullText(later).length, limit * MIN_SHARE) + 2, 0);
      const text = truncate(section, Math.floor(room - reservedForLater));
      room -= text.length + 2;
      return text;
    })
    .join('\n\n');
}

function fullText({ heading, text }: Section): string {
  return `${heading}\n${text}`;
}

function truncate(section: Section, limit: number): string {
  const { heading, text, path, keep } = section;
  if (fullText(section).length <= limit) return fullText(section);
  const pointer = `[Cut short. Read the rest in ${path}.]`;
  const room = Math.max(1, limit - heading.length - pointer.length - 2);
  const lines = keep === 'start' ? [text.slice(0, room), pointer] : [pointer, text.slice(-room)];
  return [heading, ...lines].join('\n').toWellFormed();
}
