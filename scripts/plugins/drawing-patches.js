// Ink measures and cuts text with Intl.Segmenter and Unicode patterns, which are slow to set up and to run.
// Nearly all that the console draws needs neither.
import { patch } from './patch.js';

/** Characters that are one cell wide and never join a neighbour: Latin, punctuation, arrows, boxes and some signs. */
export const SIMPLE = String.raw` -~\xa0-\xac\xae-\u02ff\u2010-\u2027\u2030-\u205e\u2190-\u2319\u23ce\u23f4-\u23fa\u2500-\u25fc\u2605\u2606\u2690-\u2692\u2699\u26a0\u270e-\u2727\u2768-\u2794\u2800-\u28ff`;

const lazySegmenter = (name) => [
  new RegExp(`const ${name} = (new Intl\\.Segmenter\\(.*\\));`),
  `let realSegmenter;
  const ${name} = { segment(text) { return (realSegmenter ??= $1).segment(text); } };`,
];

const width = patch(/string-width\/index\.js$/, [
  lazySegmenter('segmenter'),
  [/const rgiEmojiRegex = (.*);/, 'let emoji; const rgiEmojiRegex = { test: (text) => (emoji ??= $1).test(text) };'],
  [/if \(\/\^\[\\u0020-\\u007E\]\*\$\/\.test\(string\)\)/, `if (ambiguousIsNarrow && !/[^${SIMPLE}]/.test(string))`],
]);

export const textPatches = [
  // An older copy. It comes first, since the first patch that matches is the one applied.
  patch(/wrap-ansi\/node_modules\/string-width\/index\.js$/, [lazySegmenter('segmenter')]),
  width,
  patch(/slice-ansi\/tokenize-ansi\.js$/, [lazySegmenter('GRAPHEME_SEGMENTER')]),
];
