import type { Shell } from '../commands/define.ts';
import { withHub } from '../commands/shell/with-hub.ts';

/** Builds the `Shell` that subcommands get. The demo imports the clients, so the entry point passes `loadDemo` in. */
export function createShell(loadDemo: Shell['loadDemo']): Shell {
  return {
    withHub,
    textWithStandardInput: async (words) =>
      (await import('../commands/shell/standard-input.ts')).textWithStandardInput(words),
    runSlashCommand: async (client, line) => (await import('./slash-in-shell.ts')).runSlashInShell(client, line),
    loadConsole: () => import('../console/run.ts'),
    loadDemo,
  };
}
