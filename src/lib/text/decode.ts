import { isUtf8 } from 'node:buffer';
import { type DecodedText, decodeLegacy, hasOnlyStrayZeros, looksBinary } from './encodings/legacy.ts';
import { decodeUnicode, encodeUnicode, unicodeFormOf } from './encodings/unicode.ts';

export type { AssumedEncoding, DecodedText } from './encodings/legacy.ts';
export type Decoded = DecodedText | { problem: 'binary'; line?: number };

/** Reads a person's file in any encoding, without its byte-order mark and with LF line ends. */
export function decodeText(bytes: Buffer): Decoded {
  const decoded = decodeVerbatim(bytes);
  return 'text' in decoded ? { ...decoded, text: withoutZerosAndCrlf(decoded.text) } : decoded;
}

export function withoutZerosAndCrlf(verbatim: string): string {
  return verbatim.replaceAll('\0', '').replaceAll('\r\n', '\n');
}

/** Like `decodeText`, but keeps line ends and stray zero bytes, for editing a file in place. */
export function decodeVerbatim(bytes: Buffer): Decoded {
  const { form, mark } = unicodeFormOf(bytes);
  const body = bytes.subarray(mark.length);
  const text = decodeUnicode(body, form);
  if (text.includes('\0') && !hasOnlyStrayZeros(text)) return binaryAt(text);
  if (form === 'UTF-8') {
    if (isUtf8(body)) return { text };
    const raw = body.toString('latin1');
    return looksBinary(raw) ? { problem: 'binary' } : decodeLegacy(raw);
  }
  if (encodeUnicode(text, form).equals(body))
    return mark.length > 0 ? { text } : { text, assumed: { encoding: form, name: form, lines: [] } };
  if (text.split('\ufffd').length > 2 + text.length / 100) return { problem: 'binary' };
  const lines = text.split('\n').flatMap((line, index) => (line.includes('\ufffd') ? index + 1 : []));
  return { text, assumed: { encoding: form, name: `${form} with a character cut short`, lines } };
}

/** For text that is only shown: even binary data is decoded. */
export function decodeLeniently(bytes: Buffer): string {
  const decoded = decodeVerbatim(bytes);
  return 'text' in decoded ? decoded.text : bytes.toString();
}

/** For a file of another program that reads only Unicode: no legacy encoding is guessed. */
export function decodeUnicodeOnly(bytes: Buffer): string {
  const { form, mark } = unicodeFormOf(bytes);
  return decodeUnicode(bytes.subarray(mark.length), form);
}

/** Names the line at which text turns into something else, as when PowerShell's `>>` adds UTF-16 to UTF-8. */
function binaryAt(text: string): Decoded {
  const before = text.slice(0, text.indexOf('\0'));
  const line = before.split('\n').length;
  return line > 1 && !/[\x01-\x08\x0e-\x1a]/.test(before) ? { problem: 'binary', line } : { problem: 'binary' };
}

/** Undefined for a line that is not JSON, as when its writer is halfway through it or was killed. */
export function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
