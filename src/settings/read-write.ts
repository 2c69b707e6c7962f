import { randomUUID } from 'node:crypto';
import { chmodSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { ColabError, messageOf, systemCodeOf } from '../lib/errors.ts';
import type { AssumedEncoding, Decoded, DecodedText } from '../lib/text/decode.ts';
import { encodeEdit } from '../lib/text/encode.ts';

const MAX_FILE_BYTES = 16 * 1024 * 1024;

const ERROR_PHRASES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its symbolic links form a loop',
};

/** Undefined if the file is missing. `displayName` names the file in errors. */
export function readIfPresent(path: string, displayName: string): Buffer | undefined {
  try {
    const stats = statSync(path);
    if (stats.size > MAX_FILE_BYTES) throw new Error('it is over 16 MB');
    // Reading a FIFO or a device might never end.
    if (stats.isFile()) return readFileSync(path);
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT' || systemCodeOf(error) === 'ENOTDIR') return undefined;
    throw new ColabError(`Cannot read ${displayName}: ${describeFileError(error)}.`);
  }
  throw new ColabError(`${displayName} must be a regular file. Move it out of the way.`);
}

/** Throws if the file held binary data. */
export function requireText(decoded: Decoded, displayName: string): DecodedText {
  if ('text' in decoded) return decoded;
  throw new ColabError(
    withFileAndLine(displayName, decoded.line, 'expected text, got binary data. Save the file as UTF-8.'),
  );
}

/** A warning if the file's encoding had to be guessed. */
export function encodingWarnings(displayName: string, assumed: AssumedEncoding | undefined): string[] {
  return assumed ? [`${displayName} was read as ${assumed.name}. If that is wrong, save it as UTF-8.`] : [];
}

/** A file's bytes after an edit, in the file's original encoding. */
export function editedBytes(original: Buffer, before: DecodedText, after: string, displayName: string): Buffer {
  const encoded = encodeEdit(original, before, after);
  if ('bytes' in encoded) return encoded.bytes;
  throw new ColabError(`${displayName} ${encoded.problem}. Nothing was written. Save the file as UTF-8 and try again.`);
}

export function withFileAndLine(displayName: string, line: number | undefined, message: string): string {
  return line === undefined ? `${displayName}: ${message}` : `${displayName} line ${line}: ${message}`;
}

/** Replaces a file in one step, so that neither a reader nor a crash ever finds it partly written. */
export function writeAtomically(path: string, content: Buffer | string, mode: number): void {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode, flush: true });
    chmodSync(temporary, mode);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

export function describeFileError(error: unknown): string {
  return ERROR_PHRASES[systemCodeOf(error) ?? ''] ?? messageOf(error);
}
