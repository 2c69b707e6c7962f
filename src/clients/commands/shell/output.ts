import { printable } from '../../../lib/text/printable.ts';
import type { Output } from '../define.ts';

export function print({ data, text, failed }: Output, { json }: { json?: boolean }): void {
  process.stdout.write(`${json ? asJson(data) : printable(text)}\n`);
  if (failed) process.exitCode = 1;
}

/** Also escapes the control characters that JSON.stringify leaves, since a terminal would obey them. */
export function asJson(data: unknown): string {
  return JSON.stringify(data).replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function warn(warnings: string[]): void {
  for (const warning of warnings) process.stderr.write(`colab: ${printable(warning)}\n`);
}
