import fc from 'fast-check';
import { expect, test } from 'vitest';
import { styler } from '../../../../src/clients/console/drawing/colors.ts';
import { Compositor } from '../../../../src/clients/console/drawing/compositor.ts';
import { parseInkLine } from '../../../../src/clients/console/drawing/ink-rows.ts';
import { createEmulator, writeToEmulator } from '../../../../src/lib/terminal-emulator.ts';

const size = { width: 16, height: 3 };
const run = fc
  .tuple(fc.constantFrom('', '1', '31'), fc.constantFrom(['ab', 2], ['c', 1], ['日', 2], ['─', 1], ['e\u0301', 1]))
  .map(([style, [text, width]]) => [style, text, width]);
const sheet = fc.record({
  rect: fc.record({ x: fc.nat(12), y: fc.nat(2), width: fc.integer({ min: 1, max: 16 }), height: fc.constant(2) }),
  rows: fc.array(fc.array(run, { maxLength: 8 }), { maxLength: 2 }),
});

async function cellsAfter(output) {
  const terminal = createEmulator(size, 0);
  await writeToEmulator(terminal, `\x1b[?7l${output}`);
  return Array.from({ length: size.width * size.height }, (_, index) => {
    const cell = terminal.buffer.active.getLine(Math.floor(index / size.width)).getCell(index % size.width);
    return [cell.getChars() || ' ', cell.getFgColor(), cell.isBold()];
  });
}

test('drawing only what changed leaves the same cells as drawing everything', async () => {
  const scenes = fc.array(fc.array(sheet, { maxLength: 3 }), { minLength: 2, maxLength: 4 });
  const property = fc.asyncProperty(scenes, async (steps) => {
    const compositor = new Compositor('full');
    const stepwise = steps.map((sheets) => compositor.update({ size, sheets })).join('');
    const atOnce = new Compositor('full').update({ size, sheets: steps.at(-1) });
    expect(await cellsAfter(stepwise)).toEqual(await cellsAfter(atOnce));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('an unchanged scene writes nothing', () => {
  const compositor = new Compositor('full');
  const scene = () => ({ size, sheets: [{ rect: { x: 0, y: 0, ...size }, rows: [[['', 'same', 4]]] }] });
  expect(compositor.update(scene())).toContain('same');
  expect(compositor.update(scene())).toBe('');
});

test.each([
  ['none', '1;38;2;255;0;0;44;4', '\x1b[0;1;4m'],
  [256, '38;2;255;0;0;48;5;17', '\x1b[0;38;5;196;48;5;17m'],
  [16, '1;38;2;20;200;30', '\x1b[0;1;32m'],
])('colours are reduced for a terminal with %s', (depth, style, expected) => {
  expect(styler(depth)(style)).toBe(expected);
});

test("a text at a column is laid over Ink's earlier ones, with its link", () => {
  const { row, hotspots } = parseInkLine(
    '\x1b[1G日本──────\x1b[4G\x1b]8;;to\x07\x1b[1mab\x1b[22m\x1b]8;;\x07\x1b[13Gz',
  );
  expect(row.map(([, text]) => text).join('')).toBe('日 ab─────  z');
  expect(row).toContainEqual(['1', 'ab', 2]);
  expect(hotspots).toEqual([{ start: 3, end: 5, link: 'to' }]);
});
