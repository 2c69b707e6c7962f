import { resolve } from 'node:path';

/** Characters that are one cell wide and never join a neighbour: Latin, punctuation, arrows, boxes and some signs. */
export const SIMPLE_CHARACTERS = String.raw` -~\xa0-\xac\xae-\u02ff\u2010-\u2027\u2030-\u205e\u2190-\u2319\u23ce\u23f4-\u23fa\u2500-\u25fc\u2605\u2606\u2690-\u2692\u2699\u26a0\u270e-\u2727\u2768-\u2794\u2800-\u28ff`;

const INK_OUTPUT = resolve('src/clients/console/drawing/ink-output.ts');

/** Each of these patches shortens the console's start. The manual's page on performance says by how much. */
export const drawingPatches = [
  // Ink's own output buffer makes an object for each cell of the screen.
  {
    dependency: ['ink'],
    file: 'build/output.js',
    edits: [
      [
        /^[\s\S]*write\(x, y, text, options\)[\s\S]*output: generatedOutput,\s+height[\s\S]*$/,
        () => `export { InkOutput as default } from ${JSON.stringify(INK_OUTPUT)};`,
      ],
    ],
  },
  // Intl.Segmenter and Unicode patterns are slow to set up and to run, and most text on the screen needs neither.
  {
    dependency: ['string-width'],
    file: 'index.js',
    edits: [
      lazySegmenter('segmenter'),
      [
        /const rgiEmojiRegex = (.*);/,
        'let emoji; const rgiEmojiRegex = { test: (text) => (emoji ??= $1).test(text) };',
      ],
      [
        /if \(\/\^\[\\u0020-\\u007E\]\*\$\/\.test\(string\)\)/,
        `if (ambiguousIsNarrow && !/[^${SIMPLE_CHARACTERS}]/.test(string))`,
      ],
    ],
  },
  // The first segmenter of a process is the slow one, so every package that makes one as it loads needs the patch.
  { dependency: ['wrap-ansi', 'string-width'], file: 'index.js', edits: [lazySegmenter('segmenter')] },
  { dependency: ['slice-ansi'], file: 'tokenize-ansi.js', edits: [lazySegmenter('GRAPHEME_SEGMENTER')] },
];

/** An edit that puts off making the segmenter in this constant until it is used. */
function lazySegmenter(constant) {
  return [
    new RegExp(`const ${constant} = (new Intl\\.Segmenter\\(.*\\));`),
    `let realSegmenter;
    const ${constant} = { segment(text) { return (realSegmenter ??= $1).segment(text); } };`,
  ];
}
