import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, LineSplitter } from '../../../src/api/protocol/wire.ts';

test('frames come out whole and in order, however the stream is cut', () => {
  const property = fc.property(fc.array(fc.string({ unit: 'binary' })), fc.array(fc.nat(20)), (texts, cuts) => {
    const frames = texts.map((input, id) => ({ id, op: 'x\n', input }));
    const splitter = new LineSplitter();
    let stream = frames.map(encodeFrame).join('');
    const lines = [...cuts, stream.length].flatMap((length) => {
      const chunk = stream.slice(0, length);
      stream = stream.slice(length);
      return splitter.feed(chunk);
    });
    expect([lines.map((line) => JSON.parse(line)), splitter.feed('\n')]).toEqual([frames, ['']]);
  });
  fc.assert(property, { seed: 1 });
});
