import { printableLine } from './printable.ts';

/** An amount with its noun, as "1 file" or "3 files". */
export function pluralize(amount: number, noun: string, plural: string = `${noun}s`): string {
  return `${amount} ${amount === 1 ? noun : plural}`;
}

/** Local time of day, as 14:05. */
export function formatClockTime(at: string): string {
  return new Date(at).toTimeString().slice(0, 5);
}

/** Local time, as 2026-03-01 14:05:09. */
export function formatDateAndTime(at: string): string {
  const time = new Date(at);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19).replace('T', ' ');
}

/** Rows as aligned columns. The last column is not padded, so it may be long. */
export function alignColumns(rows: string[][]): string {
  const widthOf = (index: number): number => Math.max(...rows.map((row) => row[index]?.length ?? 0));
  const widths = (rows[0] ?? []).map((_, index) => widthOf(index));
  const pad = (cell: string, index: number): string => cell.padEnd(widths[index] ?? 0);
  return rows.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** Rows under their headings, or the sentence `none`. */
export function formatTable(headings: string[], rows: string[][], none: string): string {
  return rows.length === 0 ? none : alignColumns([headings, ...rows]);
}

export function indent(text: string, margin = '  '): string {
  return text.replace(/^(?=.)/gm, margin);
}

/** Roughly, as 40s, 5m, 3h or 2d. */
export function formatRoughDuration(milliseconds: number): string {
  const seconds = Math.max(0, Math.round(milliseconds / 1000));
  if (seconds < 60) return `${seconds}s`;
  const [minutes, hours] = [Math.round(seconds / 60), Math.round(seconds / 3600)];
  if (minutes < 120) return `${minutes}m`;
  return hours < 48 ? `${hours}h` : `${Math.round(hours / 24)}d`;
}

/** The first `length` characters, on one line. */
export function excerpt(text: string, length = 120): string {
  const line = text
    .slice(0, length * 4)
    .trim()
    .replace(/\s+/g, ' ');
  return line.length > length ? `${line.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…` : line;
}

/** At most `length` UTF-16 units, with no character cut in half. */
export function truncateText(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}

/** A Markdown code block that its own text cannot close. */
export function fencedCodeBlock(text: string, language = ''): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(text) + 1));
  return `${fence}${language}\n${text}\n${fence}`;
}

export function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
}

/** A Markdown block quote. A fence that its text leaves open ends with the quote. */
export function blockQuote(text: string): string {
  return text
    .split(/\r\n?|\n/)
    .map((line) => (line ? `> ${line}` : '>'))
    .join('\n');
}

const MAX_LISTED = 10;

/** The first few items on one printable line, and how many more there are. */
export function listFirstFew(items: string[], separator = ', '): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return printableLine(items.slice(0, MAX_LISTED).join(separator) + more);
}
