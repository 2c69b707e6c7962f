import { expect, test } from 'vitest';
import { withNativeModule } from '../../../src/lib/system/native.ts';

test('a pty helper without its run bit is one line with the fix', () => {
  // Only macOS has the helper, and this is what node-pty throws there.
  const spawn = () => {
    throw new Error('posix_spawnp failed.');
  };
  expect(() => withNativeModule('node-pty', spawn)).toThrow(
    /^node-pty's spawn-helper cannot run. Run "chmod \+x" on it, under \S.*$/,
  );
});
