import type { ParsedAction } from '../../policy/action.ts';
import { ParsedCommand } from '../../policy/shell/read.ts';
import type { HostedAgent } from '../agents/hosted-agent.ts';
import type { ToolCall } from '../agents/runtimes/common/tool-calls.ts';

export type ParsedCall = Omit<ToolCall, 'actions'> & { actions: ParsedAction[] };

/** A CLI does not report the end of every call, so beyond this many an agent's oldest commands are forgotten. */
const MAX_RUNNING_COMMANDS = 16;

/** Parses a call's command once for all the hooks that report the call: before it, at the CLI's prompt and after it. */
export class CallParser {
  /** Each agent's unfinished commands by their text, the oldest first. */
  readonly #running = new WeakMap<HostedAgent, Map<string, ParsedCommand>>();

  parse(agent: HostedAgent, call: ToolCall): ParsedCall {
    const running = this.#running.get(agent) ?? new Map<string, ParsedCommand>();
    this.#running.set(agent, running);
    const actions = call.actions.map((action): ParsedAction => {
      if (action.kind !== 'command') return action;
      const command = running.get(action.command) ?? new ParsedCommand(action.command);
      running.set(action.command, command);
      return { ...action, command };
    });
    for (const text of [...running.keys()].slice(0, -MAX_RUNNING_COMMANDS)) running.delete(text);
    return { ...call, actions };
  }

  /** For a call that has ended or was denied. */
  forget(agent: HostedAgent, { actions }: ParsedCall): void {
    for (const action of actions) if (action.kind === 'command') this.#running.get(agent)?.delete(action.command.text);
  }
}
