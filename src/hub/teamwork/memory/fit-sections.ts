export interface Section {
  heading: string;
  text: string;
  /** Where all of it can be read. */
  path: string;
  /** Which end to keep of a text that is too long. */
  keep: 'start' | 'end';
}

/** What a long part cannot take from each later one. */
const LEAST_SHARE = 1 / 7;

/** The parts in at most `limit` characters. Earlier ones get room first, and a cut one says where the rest is. */
export function fitSections(all: Section[], limit: number): string {
  const parts = all.filter(({ text }) => text !== '');
  let room = limit;
  return parts
    .map((part, index) => {
      const kept = parts
        .slice(index + 1)
        .reduce((sum, later) => sum + Math.min(whole(later).length, limit * LEAST_SHARE) + 2, 0);
      const text = shortened(part, Math.floor(room - kept));
      room -= text.length + 2;
      return text;
    })
    .join('\n\n');
}

function whole({ heading, text }: Section): string {
  return `${heading}\n${text}`;
}

function shortened(part: Section, limit: number): string {
  const { heading, text, path, keep } = part;
  if (whole(part).length <= limit) return whole(part);
  const pointer = `[Cut short. Read the rest in ${path}.]`;
  const room = Math.max(1, limit - heading.length - pointer.length - 2);
  const lines = keep === 'start' ? [text.slice(0, room), pointer] : [pointer, text.slice(-room)];
  return [heading, ...lines].join('\n').toWellFormed();
}
