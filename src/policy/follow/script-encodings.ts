import { isUtf8 } from 'node:buffer';
import { decodeLeniently, decodeVerbatim } from '../../lib/text/decode.ts';
import { decodeRaw } from '../../lib/text/encodings/libraries.ts';

/** In these, the second byte of a character can be that of a backslash, a bar, a backtick or a bracket. */
const DOUBLE_BYTE_ENCODINGS = ['Shift_JIS', 'GBK', 'Big5'];
const SYNTAX_AFTER_HIGH_BYTE = /[\x80-\xff][@[-^`{-~]/;
const COMPILED_PROGRAM_HEADER = /^(\x7fELF|MZ|[\xce\xcf]\xfa\xed\xfe|\xca\xfe\xba\xbe)[^\n]{0,8}\0/;

/**
 * Each text that a shell could take a script's bytes for. That depends on the shell's locale, which the gate does not
 * know, so all of them are judged and no guess can let a command pass.
 */
export function possibleTextsOf(bytes: Buffer, isPowerShell: boolean): string[] {
  // Some builds of bash drop the CR of a Windows line end, and others keep it in the last word.
  const withLineEnds = (text: string): string[] => (isPowerShell ? [text] : [text, text.replaceAll('\r\n', '\n')]);
  return [...new Set(decodingsOf(bytes, isPowerShell).flatMap(withLineEnds))];
}

export function isCompiled(bytes: Buffer): boolean {
  return COMPILED_PROGRAM_HEADER.test(bytes.toString('latin1', 0, 16));
}

function decodingsOf(bytes: Buffer, isPowerShell: boolean): string[] {
  const raw = bytes.toString('latin1');
  if (bytes.includes(0)) {
    const decoded = isPowerShell ? decodeVerbatim(bytes) : undefined;
    if (decoded && 'text' in decoded && !decoded.text.includes('\0')) return [decoded.text];
    // Shells skip zero bytes, so even UTF-16 runs.
    return decodingsOf(Buffer.from(raw.replaceAll('\0', ''), 'latin1'), isPowerShell);
  }
  const asUtf8 = isPowerShell ? bytes.toString().replace(/^\ufeff/, '') : bytes.toString();
  if (isUtf8(bytes)) return [asUtf8];
  const encodings = [
    // PowerShell takes the curly quotes and dashes of Windows-1252 for plain ones.
    ...(isPowerShell ? ['Windows-1252'] : []),
    ...(SYNTAX_AFTER_HIGH_BYTE.test(raw) ? DOUBLE_BYTE_ENCODINGS : []),
  ];
  return [asUtf8, decodeLeniently(bytes), ...encodings.map((encoding) => decodeRaw(raw, encoding))];
}
