import { standaloneCommand } from '../define.ts';
import { argument, as, flag, json, option, requireGit } from '../parameters.ts';

const repo = option('--repo <folder>', 'the repository, if it is not the working folder');

export const setupCommands = {
  init: standaloneCommand('create .collab/ without starting anything', {
    params: { requireGit, json },
    run: async (values) => (await import('./standalone/setup.ts')).init(values),
  }),
  trust: standaloneCommand("accept this repository's guarded settings", {
    params: { show: flag('--show', 'only print what waits for your trust'), json },
    run: async (values) => (await import('./standalone/setup.ts')).trust(values),
  }),
  completion: standaloneCommand("print a shell's completion script, to source from its start-up file", {
    params: { shell: argument('<shell>', { oneOf: ['bash', 'zsh', 'fish'] }) },
    run: async ({ shell }) => ({
      data: null,
      text: (await import('../shell/completion-scripts.ts')).SCRIPTS[shell] ?? '',
    }),
  }),
  mcp: standaloneCommand('serve the mailbox to an MCP client, on standard input and output', {
    params: { as, repo },
    run: async (values) => (await import('./standalone/mcp.ts')).serveMcp(values),
  }),
  'mcp config': standaloneCommand("print the snippet for a client's settings", {
    params: {
      client: argument('<client>', {
        help: 'claude, codex, gemini, opencode, cursor or vscode',
        offers: async () => (await import('./standalone/mcp.ts')).clientOffers(),
      }),
      as,
      repo,
      json,
    },
    run: async (values) => (await import('./standalone/mcp.ts')).mcpConfig(values),
  }),
};
