import type { Command } from 'commander';
import { agentsWithOutcome } from '../../../api/records/agents.ts';
import { RUNTIME_NAMES } from '../../../api/runtimes.ts';
import { originOf } from '../../common/connect.ts';
import { describeInterrupted } from '../../common/describe.ts';
import { describeStarted } from '../../common/where-agents-work.ts';
import { type CommonOptions, jsonOption, repeated, warn, withHub } from '../with-hub.ts';

interface SpawnOptions extends CommonOptions {
  name?: string;
  role?: string;
  tag?: string[];
  model?: string;
  dir?: string;
  worktree?: boolean;
}

const ON_ONE_AGENT = [
  ['stop', 'stop an agent, keeping its pane', 'Stopped'],
  ['remove', 'stop an agent and close its pane', 'Removed'],
] as const;

export function addAgentCommands(program: Command): void {
  program
    .command('spawn')
    .description('start another agent')
    .argument('<runtime>', RUNTIME_NAMES.join(', '))
    .argument('[args...]', "after --: the CLI's own arguments, or the command of a custom agent")
    .option('--name <name>', 'what to call it')
    .option('--role <role>', 'its role, which can be mentioned')
    .option('--tag <tag>', 'a further name to mention it by; repeatable', repeated)
    .option('--model <model>', 'the model it uses')
    .option('--dir <dir>', 'the folder that it runs in, inside the repository')
    .option('--worktree', 'give it a git worktree and a branch of its own')
    .addOption(jsonOption())
    .action((runtime: string, args: string[], options: SpawnOptions) =>
      withHub(options, async ({ call, place }) => {
        const agent = await call('agents.spawn', {
          ...options,
          runtime,
          args,
          tags: options.tag,
          origin: originOf(place),
        });
        return { data: agent, text: describeStarted(agent, place) };
      }),
    );

  program
    .command('restart <agent>')
    .description("start an agent again, in a new conversation and this shell's environment")
    .addOption(jsonOption())
    .action((name: string, options: CommonOptions) =>
      withHub(options, async ({ call, place }) => {
        const { warnings = [], ...agent } = await call('agents.restart', { name, origin: originOf(place) });
        warn(warnings);
        return { data: agent, text: `Restarted ${agent.name}.` };
      }),
    );

  for (const [verb, description, done] of ON_ONE_AGENT) {
    program
      .command(`${verb} <agent>`)
      .description(description)
      .addOption(jsonOption())
      .action((name: string, options: CommonOptions) =>
        withHub(options, async ({ call }) => {
          const data = await call(`agents.${verb}`, { name });
          return {
            data,
            text: `${done} ${data.name}.${'worktree' in data && data.worktree ? ` ${data.worktree}` : ''}`,
          };
        }),
      );
  }

  program
    .command('interrupt <agents...>')
    .description('interrupt what agents are doing')
    .addOption(jsonOption())
    .action((names: string[], options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const reports = await call('agents.interruptAndReport', { names });
        const agents = agentsWithOutcome(reports, 'interrupted');
        if (reports.some(({ outcome }) => outcome === 'unchanged')) process.exitCode = 1;
        return { data: { agents, reports }, text: describeInterrupted(reports) };
      }),
    );
}
