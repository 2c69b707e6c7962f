import { RUNTIME_NAMES } from '../../../../api/runtimes.ts';
import { originOf } from '../../connect.ts';
import { describeInterrupted } from '../../describe.ts';
import { describeStarted } from '../../where-agents-work.ts';
import { firstWord, flagsOf, required, type SlashCommand, wordsOf } from '../slash-arguments.ts';

export const agentCommands: SlashCommand[] = [
  {
    name: 'spawn',
    args: 'RUNTIME [--name N] [--role R] [--tag T] [--model M] [--dir D] [--worktree] [-- ARGS]',
    summary: 'Start another agent',
    choices: RUNTIME_NAMES,
    async run(client, rest) {
      const text = { type: 'string' } as const;
      const { values, positionals } = flagsOf(rest, {
        name: text,
        role: text,
        model: text,
        dir: text,
        worktree: { type: 'boolean' },
        tag: { ...text, multiple: true },
      });
      const [runtime, ...args] = positionals;
      const request = {
        ...values,
        runtime: required(runtime, 'The runtime'),
        tags: values.tag?.flatMap((tags) => tags.split(',')),
        args,
      };
      return describeStarted(
        await client.call('agents.spawn', { ...request, origin: originOf(client.place) }),
        client.place,
      );
    },
  },
  onOneAgent('stop', 'Stop an agent, keeping its pane', 'Stopped'),
  {
    name: 'restart',
    args: 'NAME',
    summary: 'Start an agent again, in a new conversation',
    async run({ call, place }, rest) {
      const request = { name: required(firstWord(rest)[0], "The agent's name"), origin: originOf(place) };
      const { name, warnings = [] } = await call('agents.restart', request);
      return [`Restarted ${name}.`, ...warnings].join('\n');
    },
  },
  onOneAgent('remove', 'Stop an agent and close its pane', 'Removed'),
  {
    name: 'interrupt',
    args: '[NAME…]',
    summary: 'Interrupt agents; by default the last recipients',
    run: async ({ call }, rest) =>
      describeInterrupted(await call('agents.interruptAndReport', { names: wordsOf(rest) })),
  },
];

function onOneAgent(name: 'stop' | 'remove', summary: string, done: string): SlashCommand {
  return {
    name,
    args: 'NAME',
    summary,
    async run(client, rest) {
      const agent = required(firstWord(rest)[0], "The agent's name");
      const result = await client.call(`agents.${name}`, { name: agent });
      return `${done} ${result.name}.${'worktree' in result && result.worktree ? ` ${result.worktree}` : ''}`;
    },
  };
}
