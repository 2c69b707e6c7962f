import fc from 'fast-check';
import { expect, test } from 'vitest';
import { graphemeAt, graphemeStart } from '../../../../src/clients/console/text/graphemes.ts';
import { SEEDED } from './samples.ts';

test('boundaries agree with Intl.Segmenter', () => {
  const unit = fc.constantFrom(...'a \n漢\u0301\u200d👩👧🏽🇫🇷❤\ufe0f\u1100\u1161가कि्กำ\u0600ｶﾞ');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 14 }), (text) => {
      for (const { segment, index } of new Intl.Segmenter().segment(text)) {
        expect(graphemeAt(text, index)).toBe(segment);
        expect(graphemeStart(text, index + segment.length - 1)).toBe(index);
      }
    }),
    SEEDED,
  );
});
