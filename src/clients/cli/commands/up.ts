import { resolve } from 'node:path';
import type { Command } from 'commander';
import { hasMovableRoot, locateRepository, type RepositoryLocation } from '../../../api/location/repository.ts';
import type { InputOf, OutputOf } from '../../../api/operations/index.ts';
import { ColabError } from '../../../lib/errors.ts';
import { type Client, findHub, originOf, reachHub } from '../../common/connect.ts';
import { describeAgents } from '../../common/describe.ts';
import { reportSilence } from '../../common/heartbeat.ts';
import { explainingWait, SLOW_WORK_MS, sayWaiting } from '../../common/waiting.ts';
import { whereAgentsWork } from '../../common/where-agents-work.ts';
import { type CommonOptions, jsonOption, print, projectPlace, warn } from '../with-hub.ts';
import { describeStatus } from './status.ts';

interface StartOptions extends CommonOptions {
  agents?: string;
  team?: string;
  claudeModel?: string;
  codexModel?: string;
  claudeRole?: string;
  codexRole?: string;
  requireGit: boolean;
  debugLog?: string;
}

export function addHubCommands(program: Command): void {
  withStartOptions(program.command('run')).description('open the console (the default)').action(run);
  withStartOptions(program.command('up'))
    .description('start the agents with no console')
    .addOption(jsonOption())
    .action(up);
  program.command('demo').description('take a tour with two scripted agents; needs no account').action(demo);
  program.command('down').description('stop every agent and the hub').addOption(jsonOption()).action(down);
  program.command('status').description('show the agents, and what needs you').addOption(jsonOption()).action(status);
}

function withStartOptions(command: Command): Command {
  return command
    .option('--agents <names>', 'which agents to start, as a,b or none')
    .option('--team <name>', 'start a saved team')
    .option('--claude-model <model>', "Claude Code's model")
    .option('--codex-model <model>', "Codex's model")
    .option('--claude-role <role>', "Claude Code's role")
    .option('--codex-role <role>', "Codex's role")
    .option('--no-require-git', 'allow a folder that is not a git repository')
    .option('--debug-log <file>', 'log every hook call to this file');
}

async function run(options: StartOptions): Promise<void> {
  const place = await projectPlace(options.requireGit);
  requireTerminal();
  // Loading the console blocks this process, so it waits until the hub has work of its own.
  const loadConsole = (): Promise<typeof import('../../console/run.ts')> => import('../../console/run.ts');
  const client = await reachHubForAgents(place, loadConsole);
  try {
    const startup = upRequest(place, options);
    const [{ warnings }, { runConsole }] = await Promise.all([
      startAgents(client, { ...startup, shellIfEmpty: true }),
      loadConsole(),
    ]);
    await runConsole(client, { warnings: [...(client.warnings ?? []), ...warnings], startup });
  } finally {
    client.connection.close();
  }
}

async function demo(): Promise<void> {
  requireTerminal();
  await (await import('../../../demo/run.ts')).runDemo();
}

function requireTerminal(): void {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new ColabError(
      'The console needs a terminal. From a script, use "colab up", "colab send" and "colab messages".',
    );
  }
}

async function up(options: StartOptions): Promise<void> {
  const client = await reachHubForAgents(await projectPlace(options.requireGit));
  try {
    reportSilence(client);
    warn(client.warnings ?? []);
    warn((await startAgents(client, upRequest(client.place, options))).warnings);
    if ((await client.call('settings.get', {})).untrusted) {
      warn([
        'Some of this repository\'s settings are ignored until you trust them. Run "colab trust --show" to review them.',
      ]);
    }
    const data = await client.call('hub.status', {});
    const where = whereAgentsWork(client.place, data.agents);
    if (where) warn([where]);
    print({ data, text: describeAgents(data.agents) }, options);
  } finally {
    client.connection.close();
  }
}

/** In a bare clone, a hub that has only answered a command in another worktree makes way for one in this. */
async function reachHubForAgents(place: RepositoryLocation, whileStarting?: () => void): Promise<Client> {
  const client = await reachHub(place, { whileStarting, showsWarnings: true });
  const { root, recovering } = client.hub;
  if (root === place.tree || !hasMovableRoot(root) || recovering || !(await client.call('hub.status', {})).spare)
    return client;
  await client.call('hub.stop', {});
  await client.connection.closed;
  const next = await reachHub(locateRepository(), { showsWarnings: true });
  return { ...next, warnings: [...(client.warnings ?? []), ...(next.warnings ?? [])] };
}

function startAgents({ call }: Client, request: InputOf<'hub.up'>): Promise<OutputOf<'hub.up'>> {
  return explainingWait(call('hub.up', request), () => sayWaiting('Waiting for the agents to start.'), SLOW_WORK_MS);
}

async function down(options: CommonOptions): Promise<void> {
  const stopped = await (await import('../../common/stop-hub.ts')).stopHub(locateRepository());
  print({ data: { stopped }, text: stopped ? 'Stopped.' : 'The hub is not running.' }, options);
}

async function status(options: CommonOptions): Promise<void> {
  const place = locateRepository();
  const client = await findHub(place);
  if (!client) {
    const loss = (await import('../../../hub/health/survival/offer.ts')).describeLoss(place.root);
    if (loss) warn([loss]);
    if (options.json) print({ data: { hub: null, agents: [] }, text: '' }, options);
    throw new ColabError('The hub is not running. Start it with "colab" or "colab up".');
  }
  reportSilence(client);
  const [current, needs] = await Promise.all([client.call('hub.status', {}), client.call('hub.needs', {})]).finally(
    () => client.connection.close(),
  );
  print({ data: { ...current, needs }, text: describeStatus(current, needs) }, options);
}

function upRequest(place: RepositoryLocation, options: StartOptions): InputOf<'hub.up'> {
  const { claudeModel, codexModel, claudeRole, codexRole } = options;
  const names = options.agents?.split(',').filter((name) => !['', 'none'].includes(name.trim().toLowerCase()));
  const debugLog = options.debugLog && resolve(options.debugLog);
  return {
    origin: originOf(place),
    agents: names,
    team: options.team,
    flags: { claudeModel, codexModel, claudeRole, codexRole, debugLog },
  };
}
