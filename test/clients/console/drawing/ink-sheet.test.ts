import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createElement } from 'react';
import { expect, test } from 'vitest';
import { Lines } from '../../../../src/clients/console/components/lines.tsx';
import { InkSheet } from '../../../../src/clients/console/drawing/ink-sheet.tsx';
import { flushReact } from '../../../../src/clients/console/drawing/ink-streams.ts';

test('drawing ever new text keeps none of it', () => {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const sheet = new InkSheet();
  const drawn = (frames, name) => {
    for (let frame = 0; frame < frames; frame++) {
      const lines = [[{ text: `${name} ${frame} `.repeat(1000) }]];
      sheet.update(createElement(Lines, { lines, width: 40 }), { x: 0, y: 0, width: 40, height: 1 });
      flushReact();
      sheet.read();
    }
    collect();
    return process.memoryUsage().heapUsed;
  };
  const warm = drawn(300, 'warm');
  // Kept, as Ink keeps what it measures, these would be over 10 MB.
  expect(drawn(1200, 'later') - warm).toBeLessThan(3_000_000);
});
