import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { programPath } from '../api/location/paths.ts';
import { locateRepository, type RepositoryLocation } from '../api/location/repository.ts';
import { findHub, findOrStartHub, originOf } from '../clients/common/connect.ts';
import { watchExitSignals } from '../clients/console/exit-signals.ts';
import { runConsole } from '../clients/console/run.ts';
import { git } from '../lib/system/git.ts';

const CART_SOURCE = `export function total(items) {
  const sum = items.reduce((sum, item) => sum + item.price, 0);
  return sum;
}
`;

const GIT_SETUP_COMMANDS = [
  ['init', '--bare', '../origin.git'],
  ['init', '-b', 'main'],
  ['remote', 'add', 'origin', '../origin.git'],
  ['add', '.'],
  ['commit', '-m', 'Start'],
];

/** Runs `colab demo`: the real console and hub with scripted agents, in a repository that is removed afterwards. */
export async function runDemo(): Promise<void> {
  // Signals are watched first, since a signal that ended the process would leave the folder and the hub behind.
  const leaving = watchExitSignals();
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'colab-demo-')));
  process.on('exit', () => rmSync(base, { recursive: true, force: true }));
  try {
    await runTour(locateRepository(await createDemoRepository(base)), leaving);
  } catch (error) {
    // Ctrl+C also ends a running git, and that failure is not worth reporting.
    if (!leaving.aborted) throw error;
  }
}

async function runTour(location: RepositoryLocation, leaving: AbortSignal): Promise<void> {
  leaving.throwIfAborted();
  const client = await findOrStartHub(location);
  try {
    leaving.throwIfAborted();
    const startup = { origin: originOf(location) };
    await client.call('hub.up', startup);
    await client.call('mail.send', { body: '@dev add a discount to the cart total' });
    await runConsole(client, { warnings: [], startup, isDemo: true, leaving });
  } finally {
    // The hub is looked up again, since the console starts a new one if the first dies.
    client.connection.close();
    const hub = await findHub(location);
    await hub?.call('hub.stop', {});
    await hub?.connection.closed;
  }
}

async function createDemoRepository(base: string): Promise<string> {
  const repository = join(base, 'shop');
  const command = JSON.stringify([process.execPath, programPath('scripted-agent'), '--demo']);
  const agents = ['dev', 'qa'].map(
    (name) => `[agents.${name}]\nruntime = "claude"\nrole = "scripted"\ncommand = ${command}\n`,
  );
  write(join(base, 'colab', 'settings.toml'), agents.join(''));
  write(join(base, 'gitconfig'), '[user]\nname = colab demo\nemail = demo@example.invalid\n');
  write(join(repository, 'src', 'cart.js'), CART_SOURCE);
  // The user's own settings, hooks and signing key must not affect the demo.
  for (const name of Object.keys(process.env)) if (/^(GIT_|COLAB_(?!THEME))/.test(name)) delete process.env[name];
  const env = { GIT_CONFIG_GLOBAL: join(base, 'gitconfig'), GIT_CONFIG_NOSYSTEM: '1' };
  Object.assign(process.env, env, { XDG_CONFIG_HOME: base, XDG_STATE_HOME: base });
  for (const args of GIT_SETUP_COMMANDS) await git(repository, args, { env });
  return repository;
}

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
