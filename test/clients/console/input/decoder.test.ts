import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputDecoder } from '../../../../src/clients/console/input/decoder.ts';
import { keyLabel } from '../../../../src/clients/console/input/key.ts';

const KEYS = Object.entries({
  a: ['a', '\x1b[97u'],
  A: ['A', '\x1b[97;2u', '\x1b[27;2;65~', '\x1b[97;65;65u'],
  '?': ['?', '\x1b[47:63;2u'],
  é: ['é'],
  '😀': ['😀'],
  space: [' ', '\x1b[32;2u'],
  enter: ['\r', '\x1bOM', '\x1b[57414u', '\x1b[13;129u'],
  'shift+enter': ['\x1b[13;2u', '\x1b[27;2;13~'],
  'alt+enter': ['\x1b\r'],
  'ctrl+j': ['\n'],
  escape: ['\x1b', '\x1b[27u', '\x1b[91;5u'],
  tab: ['\t'],
  'shift+tab': ['\x1b[Z', '\x1b[9;2u'],
  backspace: ['\x7f', '\b'],
  'alt+backspace': ['\x1b\x7f'],
  delete: ['\x1b[3~'],
  up: ['\x1b[A', '\x1bOA'],
  'ctrl+left': ['\x1b[1;5D', '\x1bO5D'],
  'alt+left': ['\x1b[1;3D', '\x1b[1;9D', '\x1b\x1b[D'],
  'ctrl+alt+shift+right': ['\x1b[1;8C'],
  home: ['\x1b[H', '\x1b[1~'],
  pagedown: ['\x1b[6~'],
  f1: ['\x1bOP', '\x1b[11~', '\x1b[[A'],
  'ctrl+c': ['\x03', '\x1b[99;5u', '\x1b[1089::99;5u'],
  'ctrl+]': ['\x1d', '\x1b[93;5u', '\x1b[27;5;93~'],
  'ctrl+_': ['\x1f', '\x1b[45;6u', '\x1b[27;6;95~'],
  'ctrl+space': ['\0'],
  'alt+b': ['\x1bb'],
  'alt+shift+p': ['\x1bP', '\x1b[112;4u'],
  'alt+[': ['\x1b['],
  'alt+]': ['\x1b]'],
  unknown: ['\x1b[99~', '\x1b[1;', '\x1b[99;9u', '\x1b[9999999u', '\x85'],
}).flatMap(([name, raws]) => raws.map((raw) => [raw, name]));

const REPLIES = ['\x1b]4;1;rgb:00/00/00\x07', '\x1b]52;c;YQ==\x1b\\', '\x1bP>|tmux 3.3\x1b\\', '\x1b_Gi=1;OK\x1b\\'];
REPLIES.push('\x1b[?62;4c', '\x1b[>0;10;1c', '\x1b[?1u', '\x1b[?2026;2$y', '\x1b[24;80R', '\x1b[97;1:3u', '\x1b[M !!');

function decode(...chunks) {
  const decoder = new InputDecoder();
  return [...chunks.flatMap((chunk) => decoder.feed(chunk)), ...decoder.flush()];
}
const names = (events) => events.map(({ name }) => name);

test.each(KEYS)('%j is %s', (raw, name) => {
  const text = name === 'space' ? ' ' : [...name].length === 1 ? name : undefined;
  expect(decode(raw)).toEqual([{ type: 'key', name, text, raw }]);
});

test('a lone ESC waits, and two are two escapes', () => {
  const decoder = new InputDecoder();
  expect([decoder.feed('\x1b'), decoder.waiting]).toEqual([[], true]);
  expect([names(decoder.flush()), decoder.waiting]).toEqual([['escape'], false]);
  expect(names(decode('\x1b\x1b'))).toEqual(['escape', 'escape']);
});

test('a slow paste is one event, and never keys', () => {
  const decoder = new InputDecoder();
  expect([decoder.feed('\x1b[200'), decoder.flush()]).toEqual([[], []]);
  expect([decoder.feed('~a\r\nb\r\x1b[A\x1b'), decoder.waiting, decoder.flush()]).toEqual([[], false, []]);
  expect(decoder.feed('[201~x')).toMatchObject([{ type: 'paste', text: 'a\nb\n\x1b[A' }, { name: 'x' }]);
});

test.each([
  ['0;1;1M', 'press', 0],
  ['2;1;1m', 'release', 2],
  ['32;1;1M', 'drag', 0],
  ['35;1;1M', 'move', 3],
  ['64;1;1M', 'wheel-up', 0],
  ['69;1;1M', 'wheel-down', 1],
])('mouse report %s is %s', (report, action, button) => {
  expect(decode(`\x1b[<${report}`)).toMatchObject([{ type: 'mouse', action, button, x: 0, y: 0 }]);
});

test('focus is reported', () => {
  expect(decode('\x1b[I\x1b[O')).toEqual([true, false].map((focused) => ({ type: 'focus', focused })));
});

test.each(REPLIES)('%j is not typed', (reply) => {
  expect(names(decode(`a${reply}b`))).toEqual(['a', 'b']);
});

test.each(['\x1b]4;1;rgb:00/00/00\x07', '\x1b[?62;4c'])('%j is not typed when its end is late', (reply) => {
  const decoder = new InputDecoder();
  expect([decoder.feed(reply.slice(0, 5)), decoder.flush(), decoder.waiting]).toEqual([[], [], false]);
  expect(names(decoder.feed(`${reply.slice(5)}a`))).toEqual(['a']);
});

test('a reply that never ends does not swallow Ctrl+C', () => {
  expect(names(decode('\x1b]11;rgb', '\x03'))).toEqual(['ctrl+c']);
});

test('any split gives the same events', () => {
  const fragments = [...KEYS.map(([raw]) => raw), ...REPLIES, '\x1b[200~', '\x1b[201~', '\x1b[<0;9;9M', ...'[O1;M\\'];
  const input = fc.string({ unit: fc.constantFrom(...fragments), maxLength: 12 });
  fc.assert(
    fc.property(input, fc.array(fc.nat(60)), (whole, cuts) => {
      const edges = [0, ...cuts.sort((a, b) => a - b)];
      const expected = decode(whole);
      expect(decode(...edges.map((edge, index) => whole.slice(edge, edges[index + 1])))).toEqual(expected);
      expect(decode(...whole.split(''))).toEqual(expected);
    }),
    { seed: 20, numRuns: 3000 },
  );
});

test('keys have short labels', () => {
  const keys = ['ctrl+]', 'up', 'escape', 'g', 'G', '+', 'ctrl+p', 'shift+tab', 'alt++', 'f1'];
  expect(keys.map(keyLabel).join(' ')).toBe('Ctrl+] ↑ Esc g G + Ctrl+P Shift+Tab Alt++ F1');
});

test('a paste of any length ends, and the keys after it are read', () => {
  const decoder = new InputDecoder();
  const chunks = ['\x1b[200~', ...Array(600).fill('x'.repeat(1024 * 1024)), '\x1b[201~a'];
  expect(chunks.flatMap((chunk) => decoder.feed(chunk))).toMatchObject([{ text: '', isTooLong: true }, { name: 'a' }]);
});
