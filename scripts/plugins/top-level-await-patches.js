/** The chunks are CommonJS, which has no top-level await, so nothing can be built without these patches. */
export const topLevelAwaitPatches = [
  // Ink awaits only for its development tools.
  {
    dependency: ['ink'],
    file: 'build/reconciler.js',
    edits: [
      [/await import\('\.\/devtools\.js'\)/, ''],
      [/await loadPackageJson\(\)/, '{}'],
    ],
  },
  // Yoga awaits its WebAssembly, which Node can also compile synchronously.
  { dependency: ['yoga-layout'], file: 'dist/src/index.js', edits: [[/await loadYoga\(\)/, 'loadYoga()']] },
  {
    dependency: ['yoga-layout'],
    file: 'dist/binaries/yoga-wasm-base64-esm.js',
    edits: [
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
    ],
  },
];
