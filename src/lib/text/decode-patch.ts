import { isUtf8 } from 'node:buffer';
import { type DecodedText, decodeLegacy } from './encodings/legacy.ts';

/** A git patch for reading, one part for each file, since each may have an encoding of its own. */
export function decodePatchParts(patch: Buffer): DecodedText[] {
  if (isUtf8(patch)) return [{ text: patch.toString() }];
  return patch
    .toString('latin1')
    .split(/(?<=\n)(?=diff --git )/)
    .map((raw) => {
      const bytes = Buffer.from(raw, 'latin1');
      return isUtf8(bytes) ? { text: bytes.toString() } : decodeLegacy(raw);
    });
}

/**
 * A git patch as one text for reading, not for `git apply`. A comment precedes each file whose encoding was assumed.
 */
export function decodePatch(patch: Buffer): string {
  return decodePatchParts(patch)
    .map(({ text, assumed }) => (assumed ? `# The next file was read as ${assumed.name}.\n${text}` : text))
    .join('');
}
