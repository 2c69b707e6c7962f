import { expect, test } from 'vitest';
import { createProgram } from '../../src/clients/cli/program.ts';
import { sandbox } from '../rig/index.ts';

test('the help fits a screen and names every command', async () => {
  const lines = (await sandbox().run('--help')).split('\n');
  expect(lines.length).toBeLessThan(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(lines.join(' ').split(/\s+/)).toEqual(
    expect.arrayContaining(createProgram().commands.map((command) => command.name())),
  );
});
