import stringWidth from 'string-width';

// Every code point that can share a grapheme with its neighbour.
const JOINERS = String.raw`\p{M}\p{Cf}\p{Grapheme_Extend}\p{Emoji_Modifier}\p{Regional_Indicator}\u0d4e\u0e33\u0eb3\u1100-\u11ff\ua960-\ua97f\ud7b0-\ud7ff\u{11000}-\u{11fff}`;
const LONE_CODE_POINT = new RegExp(`[^${JOINERS}](?![${JOINERS}])`, 'uy');
const FIRST_JOINER = 0x300;
// Each step of Intl.Segmenter takes time in proportion to the whole string, so it is given only this much.
const MAX_GRAPHEME_LENGTH = 32;
const MAX_CACHED_WIDTHS = 10_000;

const widths = new Map<string, number>();
let segmenter: Intl.Segmenter | undefined;

/** The grapheme that begins at `start`, or '' at the end of the text. */
export function graphemeAt(text: string, start: number): string {
  if (start + 1 >= text.length) return text.charAt(start);
  if (text.charCodeAt(start) < FIRST_JOINER && text.charCodeAt(start + 1) < FIRST_JOINER) return text.charAt(start);
  LONE_CODE_POINT.lastIndex = start;
  if (LONE_CODE_POINT.test(text)) return text.slice(start, LONE_CODE_POINT.lastIndex);
  segmenter ??= new Intl.Segmenter();
  const window = text.slice(start, start + MAX_GRAPHEME_LENGTH).replace(/(?<=.)[\ud800-\udbff]$/s, '');
  return segmenter.segment(window).containing(0)?.segment ?? text.charAt(start);
}

/** Where the grapheme that holds `offset` begins. */
export function graphemeStart(text: string, offset: number): number {
  if (offset <= 0) return 0;
  if (offset >= text.length) return text.length;
  let start = text.lastIndexOf('\n', offset - 1) + 1;
  for (;;) {
    const end = start + graphemeAt(text, start).length;
    if (end > offset) return start;
    start = end;
  }
}

/** The cells that one printable grapheme takes. */
export function graphemeWidth(grapheme: string): number {
  if (grapheme.length === 1 && grapheme.charCodeAt(0) < 0x7f) return 1;
  const known = widths.get(grapheme);
  if (known !== undefined) return known;
  if (widths.size >= MAX_CACHED_WIDTHS) widths.clear();
  const width = stringWidth(grapheme);
  widths.set(grapheme, width);
  return width;
}
