import { expect, onTestFinished, test } from 'vitest';
import { notedUnknownTools, noteUnknownTool } from '../../../src/hub/agents/unknown-tools.ts';
import { checkTools } from '../../../src/hub/health/checks/tools.ts';
import { openDatabase } from '../../../src/hub/store/open.ts';
import { Store } from '../../../src/hub/store/store.ts';
import { temporaryPath } from '../../rig/folder.ts';

function emptyStore() {
  const store = new Store(openDatabase(temporaryPath('colab.db')));
  onTestFinished(() => store.close());
  return store;
}

test('doctor names each unknown tool once, and none that this version of colab knows', () => {
  const store = emptyStore();
  for (const tool of ['Teleport', 'PowerShell', 'Teleport', 'Rewind']) noteUnknownTool(store, 'claude', tool);
  noteUnknownTool(store, 'gemini', 'replace');
  expect(checkTools({ store })).toMatchObject([
    { name: 'claude tools', status: 'note', detail: expect.stringContaining('does not know Teleport, Rewind.') },
  ]);
});

test('the names that are kept are few, short and printable', () => {
  const store = emptyStore();
  for (let index = 0; index < 50; index++) noteUnknownTool(store, 'codex', `tool${index}`);
  noteUnknownTool(store, 'codex', `\x1b[2J${'x'.repeat(5000)}`);
  const { codex = [] } = notedUnknownTools(store);
  expect(codex).toHaveLength(20);
  expect(codex.slice(-2)).toEqual(['tool49', `??2J${'x'.repeat(76)}`]);
});
