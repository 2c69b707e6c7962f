import { expect, test } from 'vitest';
import { parseMoment, parseSeconds } from '../../../src/lib/text/time.ts';

test.each([
  ['90', 90],
  ['1.5H', 5400],
  ['1h30m', 5400],
  ['1h30', undefined],
  ['', undefined],
  ['-5m', undefined],
])('%j is %s seconds', (text, seconds) => {
  expect(parseSeconds(text)).toBe(seconds);
});

test.each([
  ['2h', new Date(2030, 0, 31, 14)],
  ['14:30', new Date(2030, 0, 31, 14, 30)],
  ['9:00', new Date(2030, 1, 1, 9)],
  ['2030-03-01', new Date(2030, 2, 1)],
  ['2030-03-01 08:15', new Date(2030, 2, 1, 8, 15)],
  ['2030-03-01t08:15z', new Date(Date.UTC(2030, 2, 1, 8, 15))],
  ['2030-02-30', undefined],
  ['30', undefined],
  ['999999w', undefined],
])('at noon on 31 January 2030, %j is %s', (text, moment) => {
  expect(parseMoment(text, new Date(2030, 0, 31, 12))).toEqual(moment);
});
