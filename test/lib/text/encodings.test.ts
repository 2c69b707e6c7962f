import { createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readPatch } from '../../../src/clients/common/read-patch.ts';
import { decodeVerbatim } from '../../../src/lib/text/decode.ts';
import { decodePatch } from '../../../src/lib/text/decode-patch.ts';
import { encodeEdit } from '../../../src/lib/text/encode.ts';
import { SAMPLES } from './samples.ts';

const CODE = 'for (int i = 0; i < count; i++) total += items[i];\n'.repeat(200);
const CASES = SAMPLES.flatMap(([encodings, short, long]) => encodings.map((encoding) => ({ encoding, short, long })));
const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const western = (text) => iconv.encode(text, 'Windows-1252');

describe('reading', () => {
  test.each(CASES)('$encoding: $short', ({ encoding, short, long }) => {
    for (const text of [`# ${short}\n`, long, `${CODE}// ${short}\r\n${CODE}`]) {
      expect(decodeVerbatim(iconv.encode(text, encoding))).toMatchObject({ text });
    }
    expect(decodeVerbatim(iconv.encode(long, encoding)).assumed.name).toBe(encoding);
  });

  test.each(['UTF-16LE', 'UTF-16BE'])('%s with no mark, in every language', (encoding) => {
    for (const [, , long] of SAMPLES) {
      const text = `${long}\r\n`;
      expect(decodeVerbatim(iconv.encode(text, encoding))).toMatchObject({ text, assumed: { name: encoding } });
    }
  });

  test('UTF-8 needs no assumption', () => {
    for (const [, short] of SAMPLES) expect(decodeVerbatim(bytes(short))).toEqual({ text: short });
  });

  test('a stray byte leaves the UTF-8 around it as it is, in every language', () => {
    for (const [, , long] of SAMPLES) {
      expect(decodeVerbatim(bytes(`${long}\n`, western('it’s\n'), long)).text).toBe(`${long}\nit’s\n${long}`);
      expect(decodeVerbatim(bytes(long, western(' it’s '), long)).text).toBe(`${long} it’s ${long}`);
    }
  });

  test('so does one beside letters of no language that colab knows', () => {
    expect(decodeVerbatim(bytes('Այո\nʃ\n', western('it’s'))).text).toBe('Այո\nʃ\nit’s');
  });

  test.each(CASES)('a line of UTF-8 added to $encoding: $short', ({ encoding, long }) => {
    expect(decodeVerbatim(bytes(iconv.encode(`${long}\n`, encoding), long))).toMatchObject({
      text: `${long}\n${long}`,
      assumed: { name: `UTF-8 mixed with ${encoding}`, lines: [1] },
    });
  });

  test.each([
    [bytes('naïve café').subarray(0, -1), 'naïve caf\ufffd'],
    [bytes('done ✅').subarray(0, -1), 'done \ufffd'],
    [bytes('設定を読み込み').subarray(1, -2), '\ufffd定を読み込\ufffd'],
    [Buffer.from('\ufeffabc', 'utf16le').subarray(0, -1), 'ab\ufffd'],
    [iconv.encode('設定ファイルを読み込み', 'Shift_JIS').subarray(0, -1), '設定ファイルを読み込\ufffd'],
    [iconv.encode('读取配置文件😀', 'GB18030'), '读取配置文件😀'],
    [western('José'), 'José'],
    [western('© 1999'), '© 1999'],
  ])('only a character that is cut off is lost (%#)', (input, text) => expect(decodeVerbatim(input).text).toBe(text));

  test('a declaration settles what the words cannot', () => {
    const text = '# -*- coding: cp1257 -*-\n# bazė\n';
    expect(decodeVerbatim(iconv.encode(text, 'cp1257')).text).toBe(text);
  });

  test('binary data is refused, with or without a zero byte', () => {
    for (let seed = 0; seed < 50; seed++) {
      const noise = createHash('shake256', { outputLength: 300 }).update(String(seed)).digest();
      for (const data of [
        noise,
        noise.filter(Boolean),
        deflateRawSync(noise.toString('hex')),
        bytes([0xff, 0xd8, 0], noise),
      ])
        expect(decodeVerbatim(data)).toMatchObject({ problem: 'binary' });
    }
  });

  test('a log with colours and other control codes is text', () => {
    const text = '\x1b[31merror\x1b[0m\x07 8=FIX\x0149=Société\x01\n';
    expect(decodeVerbatim(western(text)).text).toBe(text);
  });
});

describe('editing', () => {
  const edit = (original, change) => {
    const before = decodeVerbatim(original);
    return encodeEdit(original, before, change(before.text));
  };

  test.each(CASES)('keeps $encoding: $short', ({ encoding, short, long }) => {
    expect(edit(iconv.encode(`${long}\r\n`, encoding), (text) => text + short)).toEqual({
      bytes: iconv.encode(`${long}\r\n${short}`, encoding),
    });
  });

  test.each([
    ['a character with two codes', bytes(iconv.encode('設定を表示する', 'Shift_JIS'), [0x87, 0x90])],
    ['a code with no character', bytes(western('déjà vérifié '), [0x81])],
    ['a stray byte in UTF-8', bytes('déjà vérifié ', western('it’s'))],
  ])('keeps the bytes of %s, between two changes', (_, middle) => {
    expect(edit(bytes('a\n', middle, '\nb\n'), (text) => `A${text.slice(1, -2)}B\n`)).toEqual({
      bytes: bytes('A\n', middle, '\nB\n'),
    });
  });

  test('adds UTF-8 to a file that is mostly UTF-8, and keeps its mark', () => {
    const original = bytes('\ufeffnaïve\ncafé\n', western('it’s\n'));
    expect(edit(original, (text) => `${text}→ 日本\n`)).toEqual({ bytes: bytes(original, '→ 日本\n') });
  });

  test('adds to a file whose last character was cut off', () => {
    const original = bytes('設定を読み込み').subarray(0, -1);
    expect(edit(original, (text) => `${text}\n日本\n`)).toEqual({ bytes: bytes(original, '\n日本\n') });
  });

  test('either keeps every old byte and reads back as written, or is refused', () => {
    const original = fc.uint8Array({ min: 0x20, minLength: 1, maxLength: 40 }).map((data) => Buffer.from(data));
    const property = fc.property(original, fc.string({ unit: 'grapheme', maxLength: 3 }), (data, added) => {
      const before = decodeVerbatim(data);
      fc.pre('text' in before);
      const result = encodeEdit(data, before, `${before.text}\n${added}`);
      if ('problem' in result) return;
      expect(result.bytes.subarray(0, data.length)).toEqual(data);
      expect(decodeVerbatim(result.bytes).text).toBe(`${before.text}\n${added}`);
    });
    fc.assert(property, { seed: 13, numRuns: 200 });
  });
});

describe('a patch', () => {
  const header = (name) => `diff --git a/${name} b/${name}\n--- a/${name}\n+++ b/${name}\n@@ -1 +1 @@\n`;
  const patch = bytes(
    header('a.c'),
    iconv.encode('-// 設定を表示する\n+// 設定を保存する\n', 'Shift_JIS'),
    header('b.c'),
    western('-// déjà vérifié\n'),
    '+// déjà vérifié\n',
    header('c.c'),
    '-// é\n+// è\n',
  );

  test('has an encoding for each file, even one that was converted', () => {
    expect(readPatch(patch).map(({ notes, hunks }) => [...notes, ...hunks[0].lines.map(({ text }) => text)])).toEqual([
      ['read as Shift_JIS', '// 設定を表示する', '// 設定を保存する'],
      ['read as UTF-8 mixed with Windows-1252', '// déjà vérifié', '// déjà vérifié'],
      ['// é', '// è'],
    ]);
  });

  test('names the encoding to an agent too', () => {
    expect(decodePatch(patch)).toContain(
      `# The next file was read as Shift_JIS.\n${header('a.c')}-// 設定を表示する\n`,
    );
  });
});
