// Builds dist/: the programs, their source maps, and the licence notices of all that is bundled into them.
import { createHash } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { transform } from 'esbuild';
import { bundle, bundledFiles, FOR_NODE } from './bundle.js';
import { thirdPartyNotices } from './notices/notices.js';
import { drawingPatches } from './plugins/drawing-patches.js';
import { ON_DEMAND_LIBRARIES, onDemandLibraries } from './plugins/on-demand.js';
import { applyPatches } from './plugins/patch.js';
import { topLevelAwaitPatches } from './plugins/top-level-await-patches.js';
import { webPage } from './plugins/web-page.js';
import { lineMap } from './source-map.js';

const DIST = process.env.COLAB_TEST_DIST ?? 'dist';
const PROGRAMS = { colab: 'src/main.ts', 'scripted-agent': 'src/demo/scripted-agent/main.ts' };

const files = await Promise.all([
  buildChunks(),
  ...Object.keys(PROGRAMS).map(buildLauncher),
  ...ON_DEMAND_LIBRARIES.map(buildLibrary),
  buildSingleFile('src/hub/agents/launch/hook-program.ts', 'hook.js', 'cjs'),
  buildSingleFile('src/hub/agents/runtimes/opencode/plugin/main.ts', 'opencode-plugin.mjs', 'esm'),
  { name: 'package.json', text: '{ "type": "commonjs" }\n' },
]);
files.push({ name: 'THIRD-PARTY-NOTICES.txt', text: thirdPartyNotices(bundledFiles) });
rmSync(DIST, { recursive: true, force: true });
mkdirSync(DIST, { recursive: true });
for (const { name, text, mode } of files.flat()) writeFileSync(join(DIST, name), text, { mode });

/** The programs, split at each `import()`, so that a subcommand loads only its own code. */
async function buildChunks() {
  const modules = await bundle({
    ...FOR_NODE,
    entryPoints: PROGRAMS,
    entryNames: '[name]-main',
    // esbuild splits only ES modules.
    splitting: true,
    format: 'esm',
    // The second stage reads the inline map, so that its own map leads back to the sources.
    sourcemap: 'inline',
    sourcesContent: false,
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
    plugins: [applyPatches([...topLevelAwaitPatches, ...drawingPatches]), onDemandLibraries, webPage],
  });
  const hash = modules.reduce((sum, { contents }) => sum.update(contents), createHash('sha256'));
  const buildId = hash.digest('hex').slice(0, 16);
  return (await Promise.all(modules.map((module) => wrapChunk(module, buildId)))).flat();
}

/** Turns an ES module into CommonJS, inside the function that src/lib/launch calls. Returns the chunk and its map. */
async function wrapChunk({ path, text }, buildId) {
  const { code, map } = await transform(text, {
    ...FOR_NODE,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': '__meta', 'import.meta.buildId': JSON.stringify(buildId) },
    banner: '(function(module,require,__url){"use strict";const __meta={get url(){return __url()}};',
    footer: '})',
    sourcemap: 'external',
    sourcesContent: false,
  });
  const name = basename(path);
  return [
    { name, text: code },
    { name: `${name}.map`, text: lineMap(map, buildId) },
  ];
}

async function buildLibrary(library) {
  const { name, text } = await buildSingleFile(library, `${library}.js`, 'cjs');
  return { name, text: `(function(module,require){var exports=module.exports;${text}\n})` };
}

async function buildLauncher(program) {
  const contents = `import { launchProgram } from './src/launcher.ts'; launchProgram(__dirname, '${program}-main.js');`;
  const [{ text }] = await bundle({ ...FOR_NODE, stdin: { contents, resolveDir: '.' }, format: 'cjs' });
  return { name: `${program}.js`, text: `#!/usr/bin/env node\n${text}`, mode: 0o755 };
}

async function buildSingleFile(entry, name, format) {
  const [{ text }] = await bundle({ ...FOR_NODE, entryPoints: [entry], format });
  return { name, text };
}
