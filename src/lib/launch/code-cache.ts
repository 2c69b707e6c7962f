import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { crc32 } from 'node:zlib';

const CHECKSUM_BYTES = 4;
const STALE_AFTER_MS = 30 * 24 * 60 * 60 * 1000;

/** V8's compiled code for each chunk, in the user's cache folder. A fault in the cache only costs time. */
export class CodeCache {
  readonly #folder: string | undefined;

  /** Each kind of process runs different functions of the chunks that they share, so each has its own entries. */
  constructor(
    application: string,
    private readonly processKind: string,
  ) {
    this.#folder = cacheFolder(application);
  }

  read(chunk: string, source: Buffer): Buffer | undefined {
    try {
      const file = this.#fileFor(chunk);
      // Under sudo, HOME may still be another user's.
      if (statSync(file).uid !== process.getuid?.()) return undefined;
      const entry = readFileSync(file);
      const code = entry.subarray(CHECKSUM_BYTES);
      return entry.readUInt32LE() === checksum(source, code) ? code : undefined;
    } catch {
      return undefined;
    }
  }

  write(chunk: string, source: Buffer, compile: () => Buffer): void {
    try {
      const file = this.#fileFor(chunk);
      // One level at a time, so that a deleted home folder is not made again.
      for (const folder of [dirname(dirname(dirname(file))), dirname(dirname(file)), dirname(file)]) {
        if (!existsSync(folder)) mkdirSync(folder, { mode: 0o700 });
      }
      const draft = `${file}.${process.pid}`;
      writeFileSync(draft, '', { mode: 0o600 });
      const code = compile();
      const entry = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), code]);
      entry.writeUInt32LE(checksum(source, code));
      writeFileSync(draft, entry);
      renameSync(draft, file);
    } catch {
      // The cache could not be written, so the next start compiles the chunk again.
    }
  }

  /** Removes what earlier versions of the program or of Node left. An entry still in use is simply written again. */
  prune(): void {
    try {
      for (const name of readdirSync(this.#folder ?? '')) {
        const file = join(this.#folder ?? '', name);
        if (Date.now() - statSync(file).mtimeMs > STALE_AFTER_MS) rmSync(file, { force: true });
      }
    } catch {
      // Another process is pruning too, or there is no cache.
    }
  }

  #fileFor(chunk: string): string {
    if (!this.#folder) throw new Error('There is no cache folder.');
    return join(this.#folder, `${process.version}-${process.arch}-${this.processKind}-${chunk}.v8`);
  }
}

function cacheFolder(application: string): string | undefined {
  const { XDG_CACHE_HOME, HOME } = process.env;
  const base = [XDG_CACHE_HOME, HOME && join(HOME, '.cache')].find((folder) => folder && isAbsolute(folder));
  return base && join(base, application, 'code');
}

// V8 checks only the source's length, and crashes on damaged code.
function checksum(source: Buffer, code: Buffer): number {
  return crc32(code, crc32(source));
}
