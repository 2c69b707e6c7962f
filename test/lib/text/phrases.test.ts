import { expect, test } from 'vitest';
import { excerpt, formatRoughDuration } from '../../../src/lib/text/phrases.ts';

test('a time just short of a larger unit is given in it', () => {
  expect([7199, 172_799].map((seconds) => formatRoughDuration(seconds * 1000))).toEqual(['2h', '2d']);
});

test('an excerpt never ends in half an emoji', () => {
  expect(excerpt('ab🎉cd', 4)).toBe('ab…');
});
