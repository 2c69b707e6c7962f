import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import memoize from 'memoize';

declare global {
  interface ImportMeta {
    /** Set by scripts/build.js, which writes the same id into each source map. */
    buildId?: string;
  }
}

const POSITION_IN_CHUNK = /^([\w.-]+\.js):(\d+):(\d+)/;

/**
 * Replaces each position in a built chunk, such as `/…/dist/run-AB12.js:3:9120`, with its source, such as
 * `src/hub/server/run.ts:23`. Working on printed text covers the stacks of causes and of aggregated errors too.
 * Node's own `--enable-source-maps` would read each map as its chunk loads, whereas this reads only the maps it needs.
 */
export function withSourceLines(text: string): string {
  const folder = `${dirname(fileURLToPath(import.meta.url))}/`;
  const [start, ...afterFolder] = text.split(folder);
  const rewritten = afterFolder.map((part) => {
    const [position = '', chunk, line, column] = POSITION_IN_CHUNK.exec(part) ?? [];
    const source = chunk && sourceOf(folder + chunk, Number(line), Number(column));
    return source ? source + part.slice(position.length) : folder + part;
  });
  return start + rewritten.join('');
}

function sourceOf(chunk: string, line: number, column: number): string | undefined {
  const entry = mapOf(chunk)?.findEntry(line - 1, column - 1);
  // findEntry falls back on an earlier line, which says nothing about this one.
  if (!entry || !('originalSource' in entry) || entry.generatedLine !== line - 1) return undefined;
  const { originalSource, originalLine } = entry;
  // To keep the package small, the maps have no lines for dependencies.
  return originalSource.startsWith('src/') ? `${originalSource}:${originalLine + 1}` : originalSource;
}

/** Undefined if the map is missing or damaged, or if an upgrade has replaced it since this process started. */
const mapOf = memoize((chunk: string): SourceMap | undefined => {
  try {
    const payload: SourceMapPayload & { buildId: string } = JSON.parse(readFileSync(`${chunk}.map`, 'utf8'));
    return payload.buildId === import.meta.buildId ? new SourceMap(payload) : undefined;
  } catch {
    return undefined;
  }
});
