import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { sessionPath, socketPath } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import type { RepositoryLocation } from '../../api/location/repository.ts';
import type { Origin } from '../../api/operations/define.ts';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../../api/protocol/wire.ts';
import { VERSION } from '../../api/version.ts';
import { ColabError } from '../../lib/errors.ts';
import { Connection, type Welcome } from './connection.ts';
import { HubWait, type HubWaitOptions } from './hub-wait.ts';

const RETRY_MS = 100;

/** A connection to a repository's hub, with what the hub said in its greeting. */
export interface Client extends Welcome {
  connection: Connection;
  call: Connection['call'];
  location: RepositoryLocation;
}

export interface ConnectOptions extends HubWaitOptions {
  /** The name of an outside agent to act as; by default `COLAB_AS`. */
  as?: string;
  /** Also accepts a hub of another version, or the hub of a repository that has moved. */
  anyVersion?: boolean;
  /** The caller shows the `warnings`, which no later command then gets. */
  showsWarnings?: boolean;
  /** Called once a new hub's process is under way, for work that can be done meanwhile. */
  whileStarting?: () => void;
}

/** Connects to the repository's hub, if it runs. */
export async function findHub(
  location: RepositoryLocation,
  options: ConnectOptions = {},
  wait = new HubWait(location.root, options),
): Promise<Client | undefined> {
  for (;;) {
    const recorded = recordedSockets(location.root);
    for (const path of new Set([socketPath(location.root, 'hub'), ...recorded])) {
      const client = await connectAt(path, location, options, wait);
      if (client) return client;
    }
    if (recorded.length === 0 || !(await import('./lock-holder.ts')).isLocked(location.root)) return undefined;
    // The hub is alive: it is about to make its deleted socket again, or to end.
    await wait.waitFor(sleep(RETRY_MS));
  }
}

/** Connects to the repository's hub, starting it if need be. */
export async function findOrStartHub(location: RepositoryLocation, options: ConnectOptions = {}): Promise<Client> {
  const wait = new HubWait(location.root, options);
  for (;;) {
    const client = await findHub(location, options, wait);
    if (client) return client;
    const { startHub } = await import('./start-hub.ts');
    const starting = startHub(location.root, options.quiet);
    options.whileStarting?.();
    // Another process holds the lock: a hub that is about to listen or to end, or a repair.
    await wait.waitFor(sleep((await starting) === 'taken' ? RETRY_MS : 0));
  }
}

/** Where, and in which environment, the hub is to start agents for this process. */
export function originOf({ tree, cwd }: RepositoryLocation): Origin {
  const entries = Object.entries(process.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return { tree, cwd, env: Object.fromEntries(entries) };
}

async function connectAt(
  path: string,
  location: RepositoryLocation,
  options: ConnectOptions,
  wait: HubWait,
): Promise<Client | undefined> {
  const connection = await Connection.open(path);
  if (!connection) return undefined;
  try {
    // Only the names are compared, since a hub may listen in several folders.
    const isParentHub = basename(process.env[SOCKET_VARIABLE] ?? '') === basename(path);
    const launch = isParentHub ? process.env[LAUNCH_VARIABLE] : undefined;
    const as = options.as ?? (launch ? undefined : process.env.COLAB_AS || undefined);
    const { showsWarnings } = options;
    const welcome = await wait.waitFor(connection.greet({ pid: process.pid, launch, as, showsWarnings }));
    const servesThisFolder = hubFolderOf(welcome.hub.root) === hubFolderOf(location.root);
    if (!servesThisFolder) {
      // The record of the sockets was copied along with the repository, or else the repository has moved.
      if (existsSync(sessionPath(welcome.hub.root, 'socket')))
        throw new ColabError('This hub serves another folder.', 'no-hub');
      if (!options.anyVersion) await stopMovedHub(connection, welcome.hub.root);
    }
    if (welcome.hub.version !== VERSION && !options.anyVersion) {
      throw new ColabError(
        `The hub is colab ${welcome.hub.version} and this is ${VERSION}. Run "colab down", then try again.`,
      );
    }
    // In a bare clone, a hub that was started at the same moment may have another worktree for its root.
    const root = servesThisFolder ? welcome.hub.root : location.root;
    return { ...welcome, connection, call: connection.call.bind(connection), location: { ...location, root } };
  } catch (error) {
    connection.destroy();
    if (error instanceof ColabError && error.code === 'no-hub') return undefined;
    throw error;
  }
}

/** Stops the hub of a repository that has moved, unless that would cut an agent short. */
async function stopMovedHub(connection: Connection, oldRoot: string): Promise<never> {
  const { agents } = await connection.call('hub.status', {});
  if (agents.some(({ state }) => state === 'working' || state === 'blocked')) {
    throw new ColabError(
      `${oldRoot} was moved or removed while agents were at work. Run "colab down", start again, and /resume.`,
    );
  }
  await connection.call('hub.stop', {});
  await connection.closed;
  throw new ColabError('Its hub has stopped.', 'no-hub');
}
