import { resolve } from 'node:path';
import { hasMovableRoot, locateRepository, type RepositoryLocation } from '../../../../api/location/repository.ts';
import type { InputOf, OutputOf } from '../../../../api/operations/index.ts';
import { ColabError } from '../../../../lib/errors.ts';
import { type Client, findOrStartHub, originOf } from '../../../common/connect.ts';
import { describeAgents } from '../../../common/describe.ts';
import { reportUnresponsiveHub } from '../../../common/heartbeat.ts';
import { explainIfSlow, QUIET_WORK_MS, reportWaiting } from '../../../common/waiting.ts';
import { describeWhereAgentsWork } from '../../../common/where-agents-work.ts';
import type { Output, Shell } from '../../define.ts';
import { warn } from '../../shell/output.ts';
import { locateProject } from '../../shell/with-hub.ts';
import type { StartOptions } from '../hub.ts';

export async function openConsole(options: StartOptions, { loadConsole }: Shell): Promise<undefined> {
  const location = await locateProject(options.requireGit);
  requireTerminal();
  // Loading the console blocks this process, so it begins once the hub is busy starting.
  const client = await findOrStartHubForAgents(location, loadConsole);
  try {
    const startup = upRequest(location, options);
    const [{ warnings }, { runConsole }] = await Promise.all([
      startAgents(client, { ...startup, shellIfEmpty: true }),
      loadConsole(),
    ]);
    await runConsole(client, { warnings: [...(client.warnings ?? []), ...warnings], startup });
  } finally {
    client.connection.close();
  }
}

export async function openDemo({ loadDemo }: Shell): Promise<undefined> {
  requireTerminal();
  await (await loadDemo()).runDemo();
}

export async function up(options: StartOptions): Promise<Output> {
  const client = await findOrStartHubForAgents(await locateProject(options.requireGit));
  try {
    reportUnresponsiveHub(client);
    warn(client.warnings ?? []);
    warn((await startAgents(client, upRequest(client.location, options))).warnings);
    if ((await client.call('settings.get', {})).untrusted) {
      warn([
        'Some of this repository\'s settings are ignored until you trust them. Run "colab trust --show" to review them.',
      ]);
    }
    const data = await client.call('hub.status', {});
    const where = describeWhereAgentsWork(client.location, data.agents);
    if (where) warn([where]);
    return { data, text: describeAgents(data.agents) };
  } finally {
    client.connection.close();
  }
}

function requireTerminal(): void {
  if (!process.stdin.isTTY || !process.stdout.isTTY || process.env.TERM === 'dumb') {
    throw new ColabError(
      'The console needs a terminal. From a script, use "colab up", "colab send" and "colab messages".',
    );
  }
}

/** In a bare clone, a hub that was started only to answer a command in another worktree is replaced by a hub here. */
async function findOrStartHubForAgents(location: RepositoryLocation, whileStarting?: () => void): Promise<Client> {
  const client = await findOrStartHub(location, { whileStarting, showsWarnings: true });
  const { root, recovering } = client.hub;
  if (root === location.tree || !hasMovableRoot(root) || recovering || !(await client.call('hub.status', {})).spare)
    return client;
  await client.call('hub.stop', {});
  await client.connection.closed;
  const next = await findOrStartHub(locateRepository(), { showsWarnings: true });
  return { ...next, warnings: [...(client.warnings ?? []), ...(next.warnings ?? [])] };
}

function startAgents({ call }: Client, request: InputOf<'hub.up'>): Promise<OutputOf<'hub.up'>> {
  return explainIfSlow(call('hub.up', request), () => reportWaiting('Waiting for the agents to start.'), QUIET_WORK_MS);
}

function upRequest(location: RepositoryLocation, options: StartOptions): InputOf<'hub.up'> {
  const { claudeModel, codexModel, claudeRole, codexRole } = options;
  const names = options.agents?.split(',').filter((name) => !['', 'none'].includes(name.trim().toLowerCase()));
  const debugLog = options.debugLog && resolve(options.debugLog);
  return {
    origin: originOf(location),
    agents: names,
    team: options.team,
    flags: { claudeModel, codexModel, claudeRole, codexRole, debugLog },
  };
}
