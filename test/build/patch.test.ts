import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { applyPatches } from '../../scripts/plugins/patch.js';
import { projectWith } from './project.ts';

const OUTER = { dependency: ['outer'], file: 'index.js', edits: [[/slow/, 'fast']] };
const INNER = { ...OUTER, dependency: ['outer', 'inner'] };
const PINS_OUTER = { devDependencies: { outer: '1.2.3' } };

async function bundleWith(patch: object, manifest: object) {
  const project = projectWith({
    'package.json': manifest,
    'node_modules/outer/package.json': { version: '1.2.3' },
    'node_modules/outer/index.js': "import 'inner'; console.log('outer is slow');",
    'node_modules/outer/unused.js': "console.log('slow');",
    'node_modules/outer/node_modules/inner/package.json': { version: '4.5.6' },
    'node_modules/outer/node_modules/inner/index.js': "console.log('inner is slow');",
  });
  const { outputFiles } = await build({
    stdin: { contents: "import 'outer';", resolveDir: project },
    bundle: true,
    write: false,
    logLevel: 'silent',
    plugins: [applyPatches([patch], project)],
  });
  return outputFiles[0].text.match(/\w+ is \w+/g);
}

test('a patch edits only its own file, in a package that devDependencies or overrides pins', async () => {
  expect(await bundleWith(OUTER, PINS_OUTER)).toEqual(['inner is slow', 'outer is fast']);
  const pinsInner = { overrides: { outer: { inner: '4.5.6' } } };
  expect(await bundleWith(INNER, pinsInner)).toEqual(['inner is fast', 'outer is slow']);
});

test.each([
  ['has a range', OUTER, { devDependencies: { outer: '^1.2.3' } }, '1.2.3 is installed, but they ask for ^1.2.3'],
  ['is of another version', OUTER, { overrides: { outer: '1.2.2' } }, '1.2.3 is installed, but they ask for 1.2.2'],
  ['is not listed', OUTER, {}, 'outer is patched, so devDependencies or overrides in package.json must pin it'],
  ['is pinned only through its parent', INNER, PINS_OUTER, '4.5.6 is installed, but they ask for no version'],
  ['is not installed', { ...OUTER, dependency: ['gone'] }, PINS_OUTER, 'node_modules/gone/package.json'],
])('the build fails if a patched package %s', async (_, patch, manifest, message) => {
  await expect(bundleWith(patch, manifest)).rejects.toThrow(message);
});

test.each([
  ['is gone', { file: 'gone.js' }, /A patch matches no bundled file: .*outer\/gone\.js/],
  ['is not bundled', { file: 'unused.js' }, /A patch matches no bundled file: .*outer\/unused\.js/],
  ['lacks the text to edit', { edits: [[/absent/, '']] }, /index\.js does not hold \/absent\//],
])('the build fails if a patched file %s', async (_, change, message) => {
  await expect(bundleWith({ ...OUTER, ...change }, PINS_OUTER)).rejects.toThrow(message);
});
