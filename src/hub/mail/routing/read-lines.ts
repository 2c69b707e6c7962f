import { constants, open } from 'node:fs/promises';
import { SAMPLE_BYTES } from '../../../lib/text/encodings/guess.ts';
import { decodeLegacy, hasOnlyStrayZeros, looksBinary } from '../../../lib/text/encodings/legacy.ts';
import { type ByteString, iconv, isAscii, isValidUtf8 } from '../../../lib/text/encodings/libraries.ts';
import { unicodeFormOf } from '../../../lib/text/encodings/unicode.ts';

export interface FileExcerpt {
  lines: string[];
  /** The number of lines in the whole file. */
  total: number;
  /** The encoding that was assumed, if the file does not show it. */
  assumed?: string;
}

const PIECE_BYTES = 256 * 1024;

/** Reads the lines in `range`, as many whole ones as fit in `maxBytes`. Memory use does not grow with the file. */
export async function readLines(
  realPath: string,
  range: { start: number; end: number },
  maxBytes: number,
): Promise<FileExcerpt | { problem: 'binary' }> {
  // Keeps the wanted lines, and a sample of the other lines that are not ASCII, to guess the file's encoding from.
  const kept: Array<{ raw: ByteString; isWanted: boolean }> = [];
  const bytesLeft = { wanted: maxBytes, utf8: SAMPLE_BYTES, other: SAMPLE_BYTES };
  let total = 0;
  const takeLine = (raw: ByteString, mayBeLegacy: boolean): void => {
    total++;
    const isInRange = total >= range.start && total <= range.end;
    if (isInRange) bytesLeft.wanted -= raw.length + 1;
    if (isInRange && bytesLeft.wanted >= 0) return void kept.push({ raw, isWanted: true });
    if (raw.length > maxBytes || bytesLeft.other < 0 || (bytesLeft.utf8 < 0 && !mayBeLegacy) || isAscii(raw)) return;
    const kind = isValidUtf8(raw) ? 'utf8' : 'other';
    if (bytesLeft[kind] >= 0) kept.push({ raw, isWanted: false });
    bytesLeft[kind] -= raw.length;
  };
  let partialLine = '';
  let hasOnlyZeros: boolean | undefined;
  let first: (Piece & { lineEnd: string }) | undefined;
  for await (const piece of readPieces(realPath)) {
    // A log that was rotated under its writer can start with any number of zero bytes.
    hasOnlyZeros = (hasOnlyZeros ?? true) && !/[^\0]/.test(piece.raw);
    if (hasOnlyZeros) continue;
    if (piece.raw.includes('\0') && !hasOnlyStrayZeros(piece.raw)) return { problem: 'binary' };
    first ??= { ...piece, lineEnd: lineEndOf(piece.raw) };
    const text = partialLine + piece.raw.replace(/\0+/g, '');
    const mayBeLegacy = !isValidUtf8(text.slice(0, text.lastIndexOf(first.lineEnd) + 1));
    const lines = text.split(first.lineEnd);
    // A line this long cannot fit, so the rest of it need not be kept.
    partialLine = (lines.pop() ?? '').slice(0, maxBytes + 1);
    for (const line of lines) takeLine(line, mayBeLegacy);
  }
  if (hasOnlyZeros) return { problem: 'binary' };
  if (partialLine !== '') takeLine(partialLine, true);

  const raw = kept.map((line) => line.raw).join('\n') + (partialLine === '' ? '\n' : '');
  const isLegacy = !isValidUtf8(raw);
  if (isLegacy && looksBinary(first?.raw ?? '')) return { problem: 'binary' };
  const { text, assumed } = isLegacy ? decodeLegacy(raw) : { text: Buffer.from(raw, 'latin1').toString() };
  const lines = text.split('\n').filter((_, index) => kept[index]?.isWanted);
  return { lines: linesThatFit(lines, maxBytes), total, assumed: assumed?.name ?? first?.assumed };
}

/** The size is checked again after decoding, since text can take more bytes in UTF-8 than in a legacy encoding. */
function linesThatFit(lines: string[], maxBytes: number): string[] {
  let bytesLeft = maxBytes;
  return lines.flatMap((line) => {
    bytesLeft -= Buffer.byteLength(line) + 1;
    return bytesLeft >= 0 ? line.replace(/\r$/, '') : [];
  });
}

/**
 * A CR ends lines only in a file with no LF. In any other file, counting it would put line numbers out of step with
 * git's.
 */
function lineEndOf(head: string): string {
  return !head.includes('\n') && head.slice(0, -1).includes('\r') ? '\r' : '\n';
}

interface Piece {
  raw: ByteString;
  assumed?: string;
}

/** The file without its byte-order mark. UTF-16 and UTF-32 come as UTF-8, so that a line ends at one byte. */
async function* readPieces(realPath: string): AsyncGenerator<Piece> {
  // The file may have been swapped for a FIFO or a link since it was checked.
  const file = await open(realPath, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW);
  try {
    const buffer = Buffer.alloc(PIECE_BYTES);
    const next = async (): Promise<Buffer> => buffer.subarray(0, (await file.read(buffer)).bytesRead);
    const head = await next();
    const { form, mark } = unicodeFormOf(head);
    const decoder = form === 'UTF-8' ? undefined : utf16Or32Decoder(form);
    const assumed = decoder && mark.length === 0 ? form : undefined;
    for (let piece = head.subarray(mark.length); piece.length > 0; piece = await next())
      yield { raw: (decoder ? Buffer.from(decoder(piece)) : piece).toString('latin1'), assumed };
  } finally {
    await file.close();
  }
}

function utf16Or32Decoder(form: string): (piece: Buffer) => string {
  if (form.startsWith('UTF-32')) {
    const decoder = iconv().getDecoder(form);
    return (piece) => decoder.write(piece);
  }
  const decoder = new TextDecoder(form);
  return (piece) => decoder.decode(piece, { stream: true });
}
