import { decodePatchParts } from '../../lib/text/decode-patch.ts';
import { type FilePatch, parsePatch } from './parse-patch.ts';

/** The files of a patch, each in its own encoding, which its notes name unless it is UTF-8. */
export function readPatch(bytes: Buffer): FilePatch[] {
  return decodePatchParts(bytes).flatMap(({ text, assumed }) =>
    parsePatch(text).map((file) => (assumed ? { ...file, notes: [...file.notes, `read as ${assumed.name}`] } : file)),
  );
}
