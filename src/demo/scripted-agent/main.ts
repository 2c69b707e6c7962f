// A stand-in for an agent CLI, for the demo and the tests. It takes Claude Code's flags, runs the
// same hooks and reports the same states, but follows directives in its prompt instead of a model.
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Conversation } from './conversation.ts';
import { demoScript } from './demo-script.ts';
import { Hooks } from './hooks.ts';
import { McpClient } from './mcp-client.ts';
import { Screen } from './screen.ts';
import { runTurn } from './turn.ts';

const text = { type: 'string' } as const;
const { values } = parseArgs({
  strict: false,
  options: {
    settings: text,
    'mcp-config': text,
    resume: text,
    'fork-session': { type: 'boolean' },
    demo: { type: 'boolean' },
  },
});
const name = process.env.COLAB_AGENT ?? '';
const resumedId = values.resume?.toString();
const isFork = values['fork-session'] === true;
// Conversations are kept beside the agents' folders, since a fork has another name and so another folder.
// No agent's name starts with a dot, so `.scripted` cannot clash with one.
const conversation = new Conversation(join(dirname(String(values.settings)), '..', '.scripted'), resumedId, isFork);
const hooks = new Hooks(String(values.settings), conversation);
const mcp = new McpClient(String(values['mcp-config']));
const screen = new Screen(`${name}: a scripted agent, with no model behind it`);
if (resumedId) screen.say(`${isFork ? 'forked' : 'resumed'} ${resumedId}`);
const scriptFor = (prompt: string): string => (values.demo ? demoScript(name, prompt) : prompt);
void runPromptLoop();

async function runPromptLoop(): Promise<never> {
  await hooks.run('SessionStart', {});
  for (;;) await runTurn(await screen.readPrompt(), scriptFor, { screen, hooks, mcp, conversation });
}
