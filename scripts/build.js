import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';
import { dependencyPatches } from './plugins/dependencies.js';
import { ON_DEMAND, onDemand } from './plugins/on-demand.js';
import { textPatches } from './plugins/text.js';
import { webPage } from './plugins/web-page.js';

const outdir = process.env.COLAB_TEST_DIST ?? 'dist';
const PROGRAMS = { colab: 'src/main.ts', 'scripted-agent': 'src/demo/scripted-agent/main.ts' };
const output = { platform: 'node', target: 'node20', minifySyntax: true, minifyWhitespace: true, logLevel: 'warning' };
const bundle = { ...output, bundle: true, write: false, outdir };

const files = await Promise.all([
  chunks(),
  ...Object.keys(PROGRAMS).map(launcher),
  ...ON_DEMAND.map(library),
  alone('src/hub/agents/launch/hook-program.ts', 'hook.js', 'cjs'),
  alone('src/hub/agents/runtimes/opencode/plugin/main.ts', 'opencode-plugin.mjs', 'esm'),
  { name: 'package.json', text: '{ "type": "commonjs" }\n' },
]);
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir, { recursive: true });
for (const { name, text, mode } of files.flat()) writeFileSync(join(outdir, name), text, { mode });

/** The programs, split at each `import()`, so that a subcommand loads only its own code. */
async function chunks() {
  const { outputFiles } = await build({
    ...bundle,
    entryPoints: PROGRAMS,
    entryNames: '[name]-main',
    // esbuild splits only ES modules.
    splitting: true,
    format: 'esm',
    legalComments: 'linked',
    define: { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' },
    plugins: [...dependencyPatches, ...textPatches, onDemand, webPage],
  });
  return Promise.all(
    outputFiles.map(async ({ path, text }) => ({
      name: basename(path),
      text: path.endsWith('.js') ? await asFunction(text) : text,
    })),
  );
}

/** A chunk as CommonJS, in the function that src/lib/launch calls. */
async function asFunction(module) {
  const { code } = await transform(module, {
    ...output,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta': '__meta' },
  });
  return `(function(module,require,__url){"use strict";const __meta={get url(){return __url()}};${code}\n})`;
}

async function library(name) {
  const { text } = await alone(name, `${name}.js`, 'cjs');
  return { name: `${name}.js`, text: `(function(module,require){var exports=module.exports;${text}\n})` };
}

async function launcher(name) {
  const contents = `import { launch } from './src/lib/launch/launch.ts'; launch(__dirname, '${name}-main.js');`;
  const { outputFiles } = await build({ ...bundle, stdin: { contents, resolveDir: '.' }, format: 'cjs' });
  return { name: `${name}.js`, text: `#!/usr/bin/env node\n${outputFiles[0].text}`, mode: 0o755 };
}

async function alone(source, name, format) {
  const { outputFiles } = await build({ ...bundle, entryPoints: [source], format });
  return { name, text: outputFiles[0].text };
}
