import { isUtf8 } from 'node:buffer';
import type * as Chardet from 'chardet';
import type Iconv from 'iconv-lite';

// Both are large, so they are loaded on first use. The build gives each a file of its own.
export const chardet = (): typeof Chardet => require('chardet');
export const iconv = (): typeof Iconv => require('iconv-lite');

/** Bytes as a string of one character each, which regular expressions can search. */
export type ByteString = string;

export function decodeRaw(raw: ByteString, encoding: string): string {
  // GB18030 extends GBK.
  return iconv().decode(Buffer.from(raw, 'latin1'), encoding === 'GBK' ? 'GB18030' : encoding);
}

/** A character that the encoding lacks becomes `?`. */
export function encodeRaw(text: string, encoding: string): ByteString {
  return iconv().encode(text, encoding).toString('latin1');
}

export function isAscii(raw: ByteString): boolean {
  return !/[\x80-\xff]/.test(raw);
}

export function isValidUtf8(raw: ByteString): boolean {
  return isUtf8(Buffer.from(raw, 'latin1'));
}
