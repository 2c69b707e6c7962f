import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineWidth, span } from '../../../../src/clients/console/text/spans.ts';
import { wrap, wrapHard } from '../../../../src/clients/console/text/wrap.ts';
import { printable } from '../../../../src/lib/text/printable.ts';
import { awkwardLine, FAMILY, SEEDED, textOf } from './samples.ts';

test.each([
  ['', 5, ['']],
  ['one two three', 7, ['one two', 'three']],
  ['one   two', 4, ['one', 'two']],
  ['a\r\n\nb', 5, ['a', '', 'b']],
  ['  indented text', 10, ['  indented', 'text']],
  ['  abcdefgh', 5, ['  abc', 'defgh']],
  ['a\tb', 10, ['a   b']],
  ['a 漢字漢字', 6, ['a 漢字', '漢字']],
  [FAMILY.repeat(2), 3, [FAMILY, FAMILY]],
  ['漢a', 1, ['…', 'a']],
])('%j wraps at %i', (text, width, expected) => {
  expect(wrap([span(text)], width).map(textOf)).toEqual(expected);
});

test('a word that spans two styles moves as one', () => {
  const rows = wrap([span('aa b'), span('bb c', { bold: true })], 4);
  expect(rows).toEqual([[span('aa')], [span('b'), span('bb', { bold: true })], [span('c', { bold: true })]]);
});

test('wrapHard breaks at the column and keeps every space', () => {
  expect(wrapHard([span('rm  -rf   x ')], 4).map(textOf)).toEqual(['rm  ', '-rf ', '  x ']);
});

test.each([wrap, wrapHard])('%o stays inside the width and loses nothing', (wrapper) => {
  const visible = (line) => printable(textOf(line)).replace(/\s/g, '');
  fc.assert(
    fc.property(awkwardLine, fc.integer({ min: 2, max: 30 }), (line, width) => {
      const rows = wrapper(line, width);
      expect(Math.max(...rows.map(lineWidth))).toBeLessThanOrEqual(width);
      expect(visible(rows.flat())).toBe(visible(line));
    }),
    SEEDED,
  );
});

test.each(['x', '漢'])('a megabyte of %s wraps', (character) => {
  const rows = wrap([span(character.repeat(1_000_000))], 100);
  expect(rows.length).toBe(10_000 * lineWidth([span(character)]));
});
