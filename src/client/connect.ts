import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ColabError } from '../api/errors.ts';
import type { Origin } from '../api/operations/define.ts';
import { VERSION } from '../api/version.ts';
import { LAUNCH_VARIABLE, SOCKET_VARIABLE } from '../api/wire.ts';
import { sessionPath, socketPath } from '../system/paths.ts';
import type { Place } from '../system/repository.ts';
import { Connection, type Welcome } from './connection.ts';

const START_TIMEOUT_MS = 30_000;
const RETRY_MS = 100;

export interface Client extends Welcome {
  connection: Connection;
  call: Connection['call'];
  place: Place;
}

export interface ConnectOptions {
  /** The name of an outside agent to act as; by default `COLAB_AS`. */
  as?: string;
  anyVersion?: boolean;
  /** Called once a new hub's process is under way, for work that can be done meanwhile. */
  whileStarting?: () => void;
}

/** Connects to the repository's hub, if it runs. */
export async function findHub(place: Place, options: ConnectOptions = {}): Promise<Client | undefined> {
  for (const path of candidateSockets(place.root)) {
    const client = await join(path, place, options);
    if (client) return client;
  }
  return undefined;
}

/** Connects to the repository's hub, starting it if need be. */
export async function reachHub(place: Place, options: ConnectOptions = {}): Promise<Client> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (Date.now() < deadline) {
    const client = await findHub(place, options);
    if (client) return client;
    const { startHub } = await import('./start-hub.ts');
    const starting = startHub(place.root);
    options.whileStarting?.();
    // Another hub holds the lock: it is about to listen, or about to end.
    if ((await starting) === 'taken') await sleep(RETRY_MS);
  }
  throw new ColabError(`A hub holds this repository but does not answer. See ${sessionPath(place.root, 'hub.log')}.`);
}

export function originOf({ tree, cwd }: Place): Origin {
  const entries = Object.entries(process.env).flatMap(([name, value]) => (value === undefined ? [] : [[name, value]]));
  return { tree, cwd, env: Object.fromEntries(entries) };
}

// A hub started from another login may listen in another runtime folder, so it leaves a note.
function candidateSockets(root: string): Set<string> {
  const note = sessionPath(root, 'socket');
  return new Set([socketPath(root, 'hub'), ...(existsSync(note) ? [readFileSync(note, 'utf8')] : [])].filter(Boolean));
}

async function join(path: string, place: Place, options: ConnectOptions): Promise<Client | undefined> {
  const connection = await Connection.open(path);
  if (!connection) return undefined;
  try {
    const launch = process.env[SOCKET_VARIABLE] === path ? process.env[LAUNCH_VARIABLE] : undefined;
    const as = options.as ?? (launch ? undefined : process.env.COLAB_AS || undefined);
    const welcome = await connection.greet({ pid: process.pid, launch, as });
    if (welcome.hub.root !== place.root) {
      // The note was copied along with the repository, or else the repository has moved.
      if (existsSync(sessionPath(welcome.hub.root, 'socket')))
        throw new ColabError('This hub serves another folder.', 'no-hub');
      if (!options.anyVersion) await retire(connection, welcome.hub.root);
    }
    if (welcome.hub.version !== VERSION && !options.anyVersion) {
      throw new ColabError(
        `The hub is colab ${welcome.hub.version} and this is ${VERSION}. Run "colab down", then try again.`,
      );
    }
    return { ...welcome, connection, call: connection.call.bind(connection), place };
  } catch (error) {
    connection.close();
    if (error instanceof ColabError && error.code === 'no-hub') return undefined;
    throw error;
  }
}

/** Stops the hub of a repository that has moved, unless that would cut an agent short. */
async function retire(connection: Connection, oldRoot: string): Promise<never> {
  const { agents } = await connection.call('hub.status', {});
  if (agents.some(({ state }) => state === 'working' || state === 'blocked')) {
    throw new ColabError(
      `This repository was moved from ${oldRoot} while agents were at work. Run "colab down", start again, and /resume.`,
    );
  }
  await connection.call('hub.stop', {});
  await connection.closed;
  throw new ColabError('Its hub has stopped.', 'no-hub');
}
