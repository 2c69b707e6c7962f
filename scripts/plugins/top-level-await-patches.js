import { resolve } from 'node:path';
import { patch } from './patch.js';

// CommonJS has no top-level await. Ink's two are for its development tools.
const inkWithoutDevtools = patch(/ink\/build\/reconciler\.js$/, [
  [/await import\('\.\/devtools\.js'\)/, ''],
  [/await loadPackageJson\(\)/, '{}'],
]);

// Yoga's is for its WebAssembly, which Node can as well compile at once.
const synchronousYoga = [
  patch(/yoga-layout\/dist\/src\/index\.js$/, [[/await loadYoga\(\)/, 'loadYoga()']]),
  patch(/yoga-wasm-base64-esm\.js$/, [
    [
      /"data:application\/octet-stream;base64,([\w+/=]{1000,})"([\s\S]*)export default loadYoga;/,
      `"data:application/octet-stream;base64,"$2
      export default () => {
        const code = new WebAssembly.Module(Buffer.from("$1", 'base64'));
        const yoga = { instantiateWasm: (imports, done) => (done(new WebAssembly.Instance(code, imports)), yoga.asm) };
        loadYoga(yoga);
        return yoga;
      };`,
    ],
  ]),
];

const inkOutputByColumn = patch(/ink\/build\/output\.js$/, [
  [
    /^[\s\S]*write\(x, y, text, options\)[\s\S]*output: generatedOutput,\s+height[\s\S]*$/,
    () =>
      `export { InkOutput as default } from ${JSON.stringify(resolve('src/clients/console/drawing/ink-output.ts'))};`,
  ],
]);

// xterm warns of a slow clean-up after a resize whatever its logLevel, and the hub's log is for faults.
const quietXterm = patch(/xterm-headless\.js$/, [[/console\.warn\(`task queue exceeded[^`]*`\)/, 'void 0']]);

export const dependencyPatches = [inkWithoutDevtools, inkOutputByColumn, ...synchronousYoga, quietXterm];
