import { stripVTControlCharacters } from 'node:util';
import xterm from '@xterm/headless';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import {
  alignLeftAndRight,
  fit,
  lineWidth,
  restyle,
  span,
  toAnsi,
  truncate,
} from '../../../../src/clients/console/text/spans.ts';
import { awkwardLine, FAMILY, SEEDED, textOf } from './samples.ts';

test.each([
  ['hello', 5, 'hello'],
  ['hello!', 5, 'hell…'],
  ['漢字漢字', 4, '漢…'],
  [`${FAMILY}${FAMILY}`, 3, `${FAMILY}…`],
  ['hello', 1, '…'],
  ['hello', 0, ''],
])('%s in %i cells is %s', (text, width, expected) => {
  expect(textOf(truncate([span(text)], width))).toBe(expected);
});

test('fit pads in the fill style', () => {
  expect(fit([span('a')], 3, { bg: '#000000' })).toEqual([span('a'), span('  ', { bg: '#000000' })]);
});

test('alignLeftAndRight cuts the left part first', () => {
  const at = (width) => textOf(alignLeftAndRight([span('title')], [span('12:00')], width));
  expect([13, 9, 5, 3].map(at)).toEqual(['title   12:00', 'ti… 12:00', '12:00', '12…']);
});

test('restyle overrides only what it names', () => {
  const line = [span('a', { bold: true, fg: '#111111' })];
  expect(restyle(line, { fg: '#222222' })).toEqual([span('a', { bold: true, fg: '#222222' })]);
});

test('a terminal shows each style on its own span only', async () => {
  const terminal = new xterm.Terminal({ allowProposedApi: true });
  const line = [span('a', { fg: '#102030', bg: '#405060', bold: true, underline: true }), span('b')];
  await new Promise((resolve) => terminal.write(toAnsi(line), resolve));
  const [styled, plain] = [0, 1].map((x) => terminal.buffer.active.getLine(0).getCell(x));
  expect([styled.getFgColor(), styled.getBgColor()]).toEqual([0x102030, 0x405060]);
  expect(styled.isBold() && styled.isUnderline()).toBeTruthy();
  expect(plain.isAttributeDefault()).toBe(true);
  terminal.dispose();
});

test('neither text nor a colour can carry an escape', () => {
  expect(toAnsi([span('\x1b[2J\n', { fg: '\x1b[2J' })])).toBe('␛[2J ');
});

test('widths agree with what is shown', () => {
  const shownWidth = (line) => stringWidth(stripVTControlCharacters(toAnsi(line)));
  fc.assert(
    fc.property(awkwardLine, awkwardLine, fc.nat(40), (left, right, width) => {
      expect(shownWidth(left)).toBe(lineWidth(left));
      expect(shownWidth(fit(left, width))).toBe(width);
      expect(shownWidth(alignLeftAndRight(left, right, width))).toBe(width);
    }),
    SEEDED,
  );
});
