import type { Cli } from './real.ts';

/** A directive that calls any tool. Its input may hold directives of its own, for a subagent. */
export function tool(name: string, input: object) {
  const encode = (character: string) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
  return `[[tool: ${name} ${JSON.stringify(input).replace(/[[\]@%]/g, encode)}]]`;
}

/** A command that ends once the test has made this file. The file is in `.git`, so that it is in no diff. */
export const untilFile = (name: string) => `until test -e .git/${name}; do sleep 0.1; done`;

/** Runs a command in the background, as that CLI's model would. */
export function inBackground(cli: Cli, command: string) {
  if (cli === 'claude') return tool('Bash', { command, run_in_background: true });
  if (cli === 'codex') return tool('exec_command', { cmd: command, yield_time_ms: 300 });
  return tool('run_shell_command', { command, is_background: true });
}

let subagents = 0;

/**
 * Starts a subagent that follows `script` and then reports `report`. Gemini waits for its subagent; the other CLIs go
 * on.
 */
export function subagent(cli: Cli, script: string, report = 'reported') {
  if (cli === 'gemini') {
    const prompt = `${script} ${tool('complete_task', { result: { response: report } })}`;
    return tool('invoke_agent', { agent_name: 'generalist', prompt });
  }
  const [name, prompt] = [`job_${++subagents}`, `${script} [[say: ${report}]]`];
  return cli === 'claude'
    ? tool('Agent', { description: name, subagent_type: 'general-purpose', prompt })
    : tool('collaboration__spawn_agent', { task_name: name, fork_turns: 'none', message: prompt });
}
