import { expect, test } from 'vitest';
import { sandbox } from '../rig/index.ts';
import { commandLine } from '../rig/program.ts';

test('the help fits a screen and names every command', async () => {
  const lines = (await sandbox().run('--help')).split('\n');
  expect(lines.length).toBeLessThan(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  expect(lines.join(' ').split(/\s+/)).toEqual(
    expect.arrayContaining(commandLine().commands.map((command) => command.name())),
  );
});
