import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { SIMPLE_CHARACTERS } from '../../scripts/plugins/drawing-patches.js';

test('each character that the build takes as simple is one cell, and one grapheme', () => {
  const isSimple = new RegExp(`[${SIMPLE_CHARACTERS}]`);
  const simple = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter((one) =>
    isSimple.test(one),
  );
  const segmenter = new Intl.Segmenter();
  const isOdd = (text: string) => stringWidth(text) !== 4 || [...segmenter.segment(text)].length !== 4;
  expect(simple.filter((one) => isOdd(`a${one}${one}a`))).toEqual([]);
});
