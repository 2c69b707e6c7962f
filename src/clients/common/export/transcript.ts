import { stripVTControlCharacters } from 'node:util';
import { literalLine, withoutBlockMarker } from '../../../lib/text/markdown-inline.ts';
import { messageAsMarkdown } from '../../../lib/text/markdown-message.ts';
import { fencedCodeBlock } from '../../../lib/text/phrases.ts';
import { printable, printableLine } from '../../../lib/text/printable.ts';

export const TRANSCRIPT_TITLE = 'colab transcript';

// A line of a message that matches this is indented by a space, so that it cannot pass for the next entry's heading.
const LIKE_TEXT_HEADING = /^(?=--- \d{4}-)/gm;

interface Section {
  heading: string;
  subject?: string | null;
  text: string;
  verbatim: boolean;
  notes: string[];
}

export interface Transcript {
  name: string;
  sections: Section[];
  data: object;
}

export function asText({ name, sections }: Transcript): string {
  const parts = sections.map(({ heading, subject, text, notes }) =>
    [
      `--- ${printableLine(heading)}`,
      ...(subject ? [`Subject: ${printableLine(subject)}`] : []),
      withoutEscapes(text).replace(LIKE_TEXT_HEADING, ' '),
      ...notes.map((note) => `· ${printableLine(note)}`),
    ].join('\n'),
  );
  return [`${TRANSCRIPT_TITLE}: ${printableLine(name)}`, ...parts].join('\n\n');
}

export function asMarkdown({ name, sections }: Transcript): string {
  const parts = sections.flatMap(({ heading, subject, text, verbatim, notes }) => [
    `## ${literalLine(heading)}`,
    subject && `Subject: ${literalLine(subject)}`,
    verbatim ? fencedCodeBlock(withoutEscapes(text)) : messageAsMarkdown(withoutEscapes(text)),
    notes.map((note) => `- ${withoutBlockMarker(literalLine(note))}`).join('\n'),
  ]);
  return [`# ${TRANSCRIPT_TITLE}: ${literalLine(name)}`, ...parts].filter(Boolean).join('\n\n');
}

/**
 * Removes escape sequences. Each text is cleaned alone, before it is fenced: a sequence could span two entries, or
 * stand inside a run of backticks.
 */
function withoutEscapes(text: string): string {
  return printable(stripVTControlCharacters(text));
}
