import { findTheme, THEMES } from '../../../../themes/index.ts';
import { locateRepository } from '../../../api/location/repository.ts';
import { RUNTIME_NAMES } from '../../../api/runtimes.ts';
import { describeAgents } from '../../common/describe.ts';
import { describeFlowRuns, describeUsageReport } from '../../common/describe-teamwork.ts';
import { type Command, slashCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, json, option, requireGit, type Values } from '../parameters.ts';

const THEME_NAMES = THEMES.map(({ name }) => name);

const startParams = {
  agents: option('--agents <names>', 'which agents to start, as a,b or none', {
    choices: RUNTIME_NAMES.filter((name) => name !== 'custom'),
  }),
  team: option('--team <name>', 'start a saved team', { offers: OFFERS.teams }),
  claudeModel: option('--claude-model <model>', "Claude Code's model"),
  codexModel: option('--codex-model <model>', "Codex's model"),
  claudeRole: option('--claude-role <role>', "Claude Code's role"),
  codexRole: option('--codex-role <role>', "Codex's role"),
  requireGit,
  debugLog: option('--debug-log <file>', 'log every hook call to this file'),
};

export type StartOptions = Values<typeof startParams>;

export const hubCommands = {
  run: standaloneCommand('open the console (the default)', {
    params: startParams,
    run: async (values, shell) => (await import('./standalone/up.ts')).openConsole(values, shell),
  }),
  up: standaloneCommand('start the agents with no console', {
    params: { ...startParams, json },
    run: async (values) => (await import('./standalone/up.ts')).up(values),
  }),
  demo: standaloneCommand('take a tour with two scripted agents; needs no account', {
    run: async (_, shell) => (await import('./standalone/up.ts')).openDemo(shell),
  }),
  down: standaloneCommand('stop every agent and the hub', {
    params: { json },
    async run() {
      const stopped = await (await import('../../common/stop-hub.ts')).stopHub(locateRepository());
      return { data: { stopped }, text: stopped ? 'Stopped.' : 'The hub is not running.' };
    },
  }),
  status: standaloneCommand('show the agents, and what needs you', {
    params: { json },
    run: async (values) => (await import('./standalone/status.ts')).status(values),
    slash: {
      summary: 'Show the agents, the running flows and the usage',
      async run({ call }) {
        const [{ agents }, flows, usage] = await Promise.all([
          call('hub.status', {}),
          call('flows.list', { running: true }),
          call('usage.report', {}),
        ]);
        const running = flows.length > 0 ? [describeFlowRuns(flows)] : [];
        return [describeAgents(agents), ...running, describeUsageReport(usage)].join('\n\n');
      },
    },
  }),
  theme: slashCommand('Choose the colours', {
    params: { theme: argument('[theme]', { choices: THEME_NAMES }) },
    async run({ call }, { theme: typed }) {
      const inForce = async (): Promise<string> => (await call('settings.get', {})).theme;
      if (!typed)
        return `The theme is ${await inForce()}. Choose from ${THEME_NAMES.join(', ')}, or any in .collab/themes/.`;
      const theme = findTheme(typed)?.name ?? typed.toLowerCase();
      await call('settings.setTheme', { theme });
      return `Saved the ${theme} theme.${(await inForce()) === theme ? '' : ' COLAB_THEME overrides it for now.'}`;
    },
  }),
  exit: slashCommand('Stop every agent and leave', {
    async run({ call, connection }) {
      await call('hub.stop', {});
      await connection.closed;
      return 'Stopped.';
    },
  }),
  detach: bindingCommand('Leave, with the agents still running', 'detach'),
  help: bindingCommand('List the keys and commands', 'help'),
};

/** A command that does what one of the console's key bindings does. */
function bindingCommand(summary: string, bindingId: string): Command {
  return slashCommand(summary, {
    consoleOnly: true,
    run: async ({ invokeBinding }) => invokeBinding?.(bindingId) ?? '',
  });
}
