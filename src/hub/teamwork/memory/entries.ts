import { proseLine } from '../../../lib/text/markdown-inline.ts';

/** A heading that starts with an id, and `- Label: value` lines under it. */
export interface Entry {
  id: string;
  /** If undefined, the existing heading stays as it is. */
  title?: string;
  /** A label with no values is left as it is. */
  fields: Record<string, string[]>;
}

const LINE = /[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+/g;
const LINE_END = /\r\n|\r|\n/;
const HEADING = /^ {0,3}(#{1,6})\s+(?:[[*`]*([DT])[-‐‑–](\d+)\b)?/i;
const FIELD = /^[-*+]\s+\**([a-z]+)\**:/i;

export function hasEntry(text: string, id: string): boolean {
  return withoutCodeAndComments(linesOf(text)).some((line) => isHeadingOf(line, id));
}

/** One more than the highest decision id anywhere in the text, whether in a heading or not. */
export function nextDecisionId(text: string): string {
  const last = [...text.matchAll(/\bD[-‐‑–](\d{1,8})\b/gi)].reduce(
    (highest, [, digits]) => Math.max(highest, Number(digits)),
    0,
  );
  return `D-${String(last + 1).padStart(3, '0')}`;
}

/** Updates the entry with this id, or appends it. Every other line stays as it is, with its line end. */
export function withEntry(text: string, { id, title, fields }: Entry): string {
  const lineEnd = LINE_END.exec(text)?.[0] ?? '\n';
  const lines = linesOf(/[\r\n]$/.test(text) ? text : text + lineEnd);
  let start = withoutCodeAndComments(lines).findIndex((line) => isHeadingOf(line, id));
  if (start < 0) {
    if (lines.at(-1)?.trim()) lines.push(lineEnd);
    start = lines.push('') - 1;
  }
  const marks = HEADING.exec(lines[start] ?? '')?.[1] ?? '##';
  if (title !== undefined) lines[start] = `${marks} ${id}: ${oneLine(title)}${lineEnd}`;
  const next = withoutCodeAndComments(lines).findIndex((line, index) => index > start && HEADING.test(line));
  const stop = next < 0 ? lines.length : next;
  let body = lines.slice(start + 1, stop);
  for (const [label, values] of Object.entries(fields)) {
    const fieldLines = values.map((value) => `- ${label}: ${oneLine(value)}${lineEnd}`);
    if (fieldLines.length > 0) body = withField(body, label, fieldLines, lineEnd);
  }
  return [...lines.slice(0, start + 1), ...body, ...lines.slice(stop)].join('');
}

function withField(body: string[], label: string, fieldLines: string[], lineEnd: string): string[] {
  const labels = withoutCodeAndComments(body).map((line) => FIELD.exec(line)?.[1]?.toLowerCase());
  const first = labels.indexOf(label.toLowerCase());
  if (first >= 0)
    return body.flatMap((line, index) =>
      index === first ? fieldLines : labels[index] === labels[first] ? [] : [line],
    );
  const last = body.findLastIndex((line) => line.trim() !== '');
  return body.toSpliced(last + 1, 0, ...(labels[last] ? [] : [lineEnd]), ...fieldLines);
}

function linesOf(text: string): string[] {
  return text.match(LINE) ?? [];
}

/** The lines, with those in closed code blocks and comments blanked: an example there is not an entry. */
function withoutCodeAndComments(lines: string[]): string[] {
  const prose = [...lines];
  for (let index = 0; index < lines.length; index++) {
    const opener = /^\s*(`{3,}(?!.*`)|~{3,}|<!--)/.exec(lines[index] ?? '')?.[1];
    if (!opener) continue;
    const closes = (line: string, at: number): boolean =>
      opener === '<!--' ? at >= index && line.includes('-->') : at > index && line.trimStart().startsWith(opener);
    const close = lines.findIndex(closes);
    if (close < 0) continue;
    prose.fill('', index, close + 1);
    index = close;
  }
  return prose;
}

function isHeadingOf(line: string, id: string): boolean {
  const [, , letter, digits] = HEADING.exec(line) ?? [];
  return letter?.toUpperCase() === id[0] && Number(digits) === Number(id.slice(2));
}

/** The text on one line, with Markdown escaped: a `<!--` would hide the later entries from the agents. */
function oneLine(text: string): string {
  return proseLine(text.replace(/[\s\0]+/g, ' '));
}
