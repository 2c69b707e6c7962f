import { isUtf8 } from 'node:buffer';
import { iconv } from './libraries.ts';
import { isEveryday } from './oddness.ts';

export type UnicodeForm = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE';

// UTF-32LE comes before UTF-16LE, since its mark starts with that of UTF-16LE.
const BYTE_ORDER_MARKS: Array<[UnicodeForm, Buffer]> = [
  ['UTF-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['UTF-32LE', Buffer.from([0xff, 0xfe, 0, 0])],
  ['UTF-32BE', Buffer.from([0, 0, 0xfe, 0xff])],
  ['UTF-16LE', Buffer.from([0xff, 0xfe])],
  ['UTF-16BE', Buffer.from([0xfe, 0xff])],
];
const SAMPLE_BYTES = 4096;
const FORMS_WITHOUT_MARK = ['UTF-16LE', 'UTF-16BE'] as const;

/** What a file's first bytes show, and its byte-order mark. UTF-8 stands for every encoding that extends ASCII. */
export function unicodeFormOf(bytes: Buffer): { form: UnicodeForm; mark: Buffer } {
  const [form, mark] = BYTE_ORDER_MARKS.find(([, each]) => each.equals(bytes.subarray(0, each.length))) ?? [];
  return { form: form ?? unmarkedForm(bytes), mark: mark ?? Buffer.alloc(0) };
}

/** A last character that was cut short becomes U+FFFD. */
export function decodeUnicode(bytes: Buffer, form: UnicodeForm): string {
  if (form.startsWith('UTF-32')) return iconv().decode(bytes, form, { stripBOM: false });
  return new TextDecoder(form, { ignoreBOM: true }).decode(bytes);
}

export function encodeUnicode(text: string, form: UnicodeForm): Buffer {
  if (form === 'UTF-8') return Buffer.from(text);
  if (form.startsWith('UTF-32')) return iconv().encode(text, form);
  const bytes = Buffer.from(text, 'utf16le');
  return form === 'UTF-16BE' ? bytes.swap16() : bytes;
}

function unmarkedForm(bytes: Buffer): UnicodeForm {
  const sample = bytes.subarray(0, Math.min(SAMPLE_BYTES, bytes.length - (bytes.length % 2)));
  // A line end or a space has a zero byte. A text with neither must be longer to be told from a legacy encoding.
  const hasZero = sample.includes(0);
  if (hasZero ? sample.length < 4 : sample.length < 16 || bytes.length > SAMPLE_BYTES || isUtf8(bytes)) return 'UTF-8';
  // ASCII with one odd byte is no UTF-16, though read two bytes at a time it gives Chinese characters.
  if (sample.toString('latin1').replace(/[\t\n\r -~]/g, '').length < 2) return 'UTF-8';
  const readings = FORMS_WITHOUT_MARK.map((form) => ({ form, text: decodeUnicode(sample, form) })).filter(
    // An array of small numbers would read as control codes.
    ({ text }) => !/[\x00-\x08\x0e-\x1a]/.test(text),
  );
  const found = readings.find(({ text }) => isMostlyAscii(text)) ?? readings.find(({ text }) => isProse(text));
  return found?.form ?? 'UTF-8';
}

function isMostlyAscii(text: string): boolean {
  return text.replace(/[^\t\n\r -~]/g, '').length > text.length / 2;
}

function isProse(text: string): boolean {
  const characters = [...text];
  const isPlain = (character: string): boolean =>
    isEveryday(character, ['latin', 'alphabet']) || (character > '\u3000' && isEveryday(character, ['wide']));
  return characters.filter(isPlain).length >= characters.length * 0.95;
}
