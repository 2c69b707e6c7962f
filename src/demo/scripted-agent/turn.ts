import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../lib/errors.ts';
import type { Conversation } from './conversation.ts';
import { type Hooks, runShell } from './hooks.ts';
import type { McpClient } from './mcp-client.ts';
import type { Screen } from './screen.ts';

const DIRECTIVE_PATTERN = /\[\[(\w+): ?([\s\S]*?)\]\](?!\])/g;

interface TurnContext {
  screen: Screen;
  hooks: Hooks;
  mcp: McpClient;
  conversation: Conversation;
  signal: AbortSignal;
}

class UsageLimitError extends Error {
  constructor(readonly resetsAt: number) {
    super('Usage limit reached');
  }
}

/** What is left of the script that an error cut off. Like a model, the agent continues with it when colab asks. */
let unfinishedScript = '';

/** What `[[verb: argument]]` in a prompt does. `[[say: text]]` ends the turn with that answer. */
const DIRECTIVES: Record<string, (argument: string, turn: TurnContext) => unknown> = {
  run: (command, turn) =>
    useTool('Bash', { command }, turn, async () => {
      const { stdout, stderr } = await runShell(command, '', turn.signal);
      return stdout + stderr;
    }),
  write(argument, turn) {
    const [path, content] = splitWord(argument);
    return useTool('Write', { file_path: resolve(path), content: `${content}\n` }, turn, async () => {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, `${content}\n`);
      return `Wrote ${path}`;
    });
  },
  mcp(argument, turn) {
    const [tool, json] = splitWord(argument);
    const input = JSON.parse(json || '{}');
    return useTool(`mcp__colab__${tool}`, input, turn, () => turn.mcp.call(tool, input, turn.signal));
  },
  wait: (seconds, { signal }) => sleep(Number(seconds) * 1000, undefined, { signal }),
  ask: (question, { screen }) => screen.ask(question),
  suggest: (suggestion, { screen }) => Object.assign(screen, { suggestion }),
  miss: (enters, { screen }) => Object.assign(screen, { missedEnters: Number(enters) }),
  lag: (seconds, { screen }) => Object.assign(screen, { lagMs: Number(seconds) * 1000 }),
  fail: (status) => Promise.reject(new Error(`API error ${status}`)),
  /** Fails as at a usage limit for as long as the file exists. The file may hold the time of the reset. */
  async limit(file) {
    const resetsAt = await readFile(file, 'utf8').catch(() => undefined);
    if (resetsAt !== undefined) throw new UsageLimitError(Number(resetsAt));
  },
  exit: (code) => process.exit(Number(code)),
};

/** Follows the directives that `scriptFor` gives for a prompt, and fires the hooks that Claude Code would. */
export async function runTurn(
  prompt: string,
  scriptFor: (prompt: string) => string,
  parts: Omit<TurnContext, 'signal'>,
): Promise<void> {
  const { screen, hooks } = parts;
  const signal = screen.beginWork();
  await sleep(screen.lagMs);
  const { context } = await hooks.run('UserPromptSubmit', { prompt });
  if (context) screen.say(context, '33');
  try {
    const answer = await runScript(prompt.startsWith('[colab resumes ') ? unfinishedScript : scriptFor(prompt), {
      ...parts,
      signal,
    });
    screen.say(`● ${answer}`);
    parts.conversation.recordTurn();
    await hooks.run('Stop', { last_assistant_message: answer });
  } catch (error) {
    screen.say(signal.aborted ? 'Interrupted' : messageOf(error), '31');
    if (signal.aborted) return;
    const kind = error instanceof UsageLimitError ? 'rate_limit' : 'invalid_request';
    parts.conversation.recordError(kind, messageOf(error), error instanceof UsageLimitError ? error.resetsAt : 0);
    await hooks.run('StopFailure', { error: kind, last_assistant_message: messageOf(error) });
  }
}

async function runScript(prompt: string, turn: TurnContext): Promise<string> {
  for (const { 1: verb = '', 2: encoded = '', index } of prompt.matchAll(DIRECTIVE_PATTERN)) {
    unfinishedScript = prompt.slice(index);
    const argument = encoded.replace(/(%[0-9A-F]{2})+/g, decodeURIComponent);
    if (verb === 'say') return argument;
    await DIRECTIVES[verb]?.(argument, turn);
  }
  return 'ok';
}

async function useTool(
  name: string,
  input: object,
  { screen, hooks, signal }: TurnContext,
  perform: () => Promise<string>,
): Promise<void> {
  const call = { tool_name: name, tool_input: input };
  screen.say(`● ${name.replace('mcp__colab__', '')}(${Object.values(input)[0] ?? ''})`, '32');
  const { denial } = await hooks.run('PreToolUse', call, signal);
  if (denial !== undefined) return screen.say(`  ${denial}`, '31');
  const result = await perform();
  if (result.trim()) screen.say(`  ${result.trim()}`, '2');
  const { context } = await hooks.run('PostToolUse', { ...call, tool_response: result });
  if (context) screen.say(`  ${context}`, '33');
}

function splitWord(text: string): [word: string, rest: string] {
  const [, word = '', rest = ''] = /^(\S*)\s*(.*)$/s.exec(text) ?? [];
  return [word, rest];
}
