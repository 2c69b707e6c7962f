import { sharedEnds } from '../../lib/text/shared-ends.ts';

// An unclosed string matches too, or the search would start again at each quote inside it.
const TEXT_OR_COMMENT =
  /"""(?:\\.|[^\\"]|"(?!""))*"{0,5}|'''(?:[^']|'(?!''))*'{0,5}|"(?:\\.|[^\\"\n])*"?|'[^'\n]*'?|#[^\n]*/.source;
const PASTED = new RegExp(`${TEXT_OR_COMMENT}|([\u00a0\u202f\u3000])|(^\`\`\`\\w*(?=\\r?$))`, 'gms');

/**
 * Repairs what TOML forbids but is unambiguous: CR line ends, and the unusual spaces and code fences that come with
 * text pasted from a web page. Every character keeps its offset.
 */
export function tidyToml(text: string): string {
  const lines = text.includes('\n') ? text : text.replaceAll('\r', '\n');
  if (!/[\u00a0\u202f\u3000]|```/.test(lines)) return lines;
  return lines.replace(PASTED, (match, space, fence) => (space ? ' ' : fence ? `#${match.slice(1)}` : match));
}

/** Runs `edit` on the tidied text, and applies just that change to the original, so that the rest stays as written. */
export function editKeepingOriginalText(text: string, edit: (tidy: string) => string): string {
  const tidy = tidyToml(text);
  const edited = edit(tidy);
  const { start, end } = sharedEnds(tidy, edited);
  const change = edited.slice(start, edited.length - end);
  const hasCrLineEnds = text.includes('\r') && !text.includes('\n');
  return (
    text.slice(0, start) + (hasCrLineEnds ? change.replaceAll('\n', '\r') : change) + text.slice(text.length - end)
  );
}
