import { decode, encode } from '@jridgewell/sourcemap-codec';

/**
 * Cuts a source map down to what src/lib/system/source-lines.ts shows: the line for a file in src/, and
 * only the name for any other file. `buildId` lets a running program tell its own maps from those of a later build.
 */
export function lineMap(fullMap, buildId) {
  const { version, sources, mappings } = JSON.parse(fullMap);
  const rows = decode(mappings).map((segments) =>
    segments
      // A chunk that only re-exports has no source, so esbuild maps it to its own first stage.
      .filter(([, source]) => sources[source] !== '<stdin>')
      .map(([column, source, line]) => [column, source, sources[source].startsWith('src/') ? line : 0, 0])
      .filter(([, source, line], index, all) => source !== all[index - 1]?.[1] || line !== all[index - 1][2]),
  );
  return JSON.stringify({ version, buildId, sources, names: [], mappings: encode(rows) });
}
