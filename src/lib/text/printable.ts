const CONTROLS = /[\x00-\x08\x0b-\x1f\x7f-\x9f]/g;
const DIRECTION_MARKS = /[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]/g;

/**
 * Text from elsewhere, made safe for a terminal: every control or direction character is
 * replaced by a visible stand-in. Line breaks and tabs stay.
 */
export function printable(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROLS, standIn).replace(DIRECTION_MARKS, standIn);
}

/** Like `printable`, but on a single line. */
export function printableLine(text: string): string {
  return printable(text)
    .trim()
    .replace(/[\t\n]\s*/g, ' ');
}

/** Shows characters that have no width or only look like a space, for text that a person has to judge. */
export function revealInvisible(text: string): string {
  return text.replace(/[\r\p{Cf}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]|(?! )\p{Zs}/gu, standIn);
}

function standIn(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (code < 0x20) return String.fromCharCode(0x2400 + code);
  return `<U+${code.toString(16).toUpperCase().padStart(4, '0')}>`;
}
