import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import type { CodeCache } from './code-cache.ts';
import { keepHeapSteady } from './heap.ts';

// By then start-up is over, and the code saved includes every function that it ran.
const SAVE_AFTER_MS = 2000;

interface Chunk {
  exports: unknown;
}

/**
 * Runs the built chunk `entry` from `folder`, and loads the chunks that it requires, with their compiled code from
 * `cache`. Node 20 has no such cache of its own, and its loader of ES modules is slow.
 */
export function launch(folder: string, entry: string, cache: CodeCache): void {
  const chunks = new Map<string, Chunk>();
  const unsaved: Array<() => void> = [];

  const save = (): void => {
    if (unsaved.length > 0) cache.prune();
    for (const write of unsaved.splice(0)) write();
  };

  const load = (request: string): unknown => {
    if (!request.startsWith('./')) return require(request);
    const name = basename(request);
    const loaded = chunks.get(name);
    if (loaded) return loaded.exports;
    const filename = join(folder, name);
    const source = readFileSync(filename);
    const cachedData = cache.read(name, source);
    const script = new Script(source.toString(), { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) {
      if (unsaved.length === 0) setTimeout(save, SAVE_AFTER_MS).unref();
      unsaved.push(() => cache.write(name, source, () => script.createCachedData()));
    }
    const chunk: Chunk = { exports: {} };
    chunks.set(name, chunk);
    script.runInThisContext()(chunk, load, () => pathToFileURL(filename).href);
    return chunk.exports;
  };

  keepHeapSteady();
  process.on('exit', save);
  load(`./${entry}`);
}
