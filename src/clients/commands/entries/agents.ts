import { agentsWithOutcome } from '../../../api/records/agents.ts';
import { RUNTIME_NAMES } from '../../../api/runtimes.ts';
import { originOf } from '../../common/connect.ts';
import { describeInterrupted } from '../../common/describe.ts';
import { describeStarted } from '../../common/where-agents-work.ts';
import { command } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, flag, nameList, option } from '../parameters.ts';

const hostedAgent = argument('<agent>', { missing: "The agent's name", offers: OFFERS.hostedAgents });

export const agentCommands = {
  spawn: command('start another agent', {
    params: {
      runtime: argument('<runtime>', { help: RUNTIME_NAMES.join(', '), choices: RUNTIME_NAMES }),
      args: argument('[args...]', { help: "after --: the CLI's own arguments, or the command of a custom agent" }),
      name: option('--name <name>', 'what to call it'),
      role: option('--role <role>', 'its role, which can be mentioned', { offers: OFFERS.roles }),
      tags: option('--tag <tag>', 'a further name to mention it by; repeatable', { parse: nameList }),
      model: option('--model <model>', 'the model it uses'),
      dir: option('--dir <dir>', 'the folder that it runs in, inside the repository'),
      worktree: flag('--worktree', 'give it a git worktree and a branch of its own'),
    },
    run: ({ call, location }, values) => call('agents.spawn', { ...values, origin: originOf(location) }),
    describe: (agent, _, { location }) => describeStarted(agent, location),
    slash: { usage: 'RUNTIME [--name N] [--role R] [--tag T] [--model M] [--dir D] [--worktree] [-- ARGS]' },
  }),
  restart: command("start an agent again, in a new conversation and this shell's environment", {
    params: { name: hostedAgent },
    async run({ call, location, warn }, { name }) {
      const { warnings = [], ...agent } = await call('agents.restart', { name, origin: originOf(location) });
      warn(warnings);
      return agent;
    },
    describe: ({ name }) => `Restarted ${name}.`,
    slash: { usage: 'NAME', summary: 'Start an agent again, in a new conversation' },
  }),
  stop: command('stop an agent, keeping its pane', {
    params: { name: hostedAgent },
    run: ({ call }, { name }) => call('agents.stop', { name }),
    describe: (agent) => describeEnded('Stopped', agent),
    slash: { usage: 'NAME' },
  }),
  remove: command('stop an agent and close its pane', {
    params: { name: { ...hostedAgent, offers: OFFERS.agents } },
    run: ({ call }, { name }) => call('agents.remove', { name }),
    describe: (removed) => describeEnded('Removed', removed),
    slash: { usage: 'NAME' },
  }),
  interrupt: command('interrupt what agents are doing', {
    params: { names: argument('<agents...>', { offers: OFFERS.hostedAgents }) },
    async run({ call }, { names }) {
      const reports = await call('agents.interruptAndReport', { names });
      return { agents: agentsWithOutcome(reports, 'interrupted'), reports };
    },
    describe: ({ reports }) => describeInterrupted(reports),
    failed: ({ reports }) => reports.some(({ outcome }) => outcome === 'unchanged'),
    slash: { usage: '[NAME…]', summary: 'Interrupt agents; by default the last recipients' },
  }),
};

function describeEnded(verb: string, { name, worktree }: { name: string; worktree?: string | null }): string {
  return `${verb} ${name}.${worktree ? ` ${worktree}` : ''}`;
}
