import { anthropic } from './anthropic.ts';

/** The API that OpenCode is given: Anthropic's format at another path, with OpenCode's tools. */
export const opencode: typeof anthropic = {
  ...anthropic,
  cli: 'opencode',
  path: /^\/opencode\/messages/,
  run: (command) => ({ name: 'bash', input: { command, description: 'Scripted' } }),
  write: (filePath, content) => ({ name: 'write', input: { filePath, content } }),
  mcp: (tool, input) => ({ name: `colab_${tool}`, input }),
};
