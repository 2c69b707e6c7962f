import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { isPrivateFolder, runtimeFolders, sessionPath } from '../../api/location/paths.ts';
import { locateRepository } from '../../api/location/repository.ts';
import type { Link } from '../../api/records/links.ts';
import { ColabError } from '../../lib/errors.ts';
import { type Client, findOrStartHub } from './connect.ts';
import { Connection } from './connection.ts';
import { exposedNames } from './exposed-names.ts';
import { QUIET_WAIT_MS, withTimeout } from './waiting.ts';

const MAX_LINKING_MS = 10_000;
const POLL_MS = 25;

export interface Project {
  name: string;
  root: string;
  pid: number;
  agents: string[];
}

/** The hubs that listen in this user's runtime folders, and answer. */
export async function findProjects(): Promise<Project[]> {
  const sockets = runtimeFolders()
    .filter(isPrivateFolder)
    .flatMap((folder) => readdirSync(folder).flatMap((name) => (name.endsWith('.hub') ? join(folder, name) : [])));
  const found = await Promise.all(sockets.map((socket) => projectAt(socket).catch(() => [])));
  // After a logout, a hub may listen in two folders.
  const byRoot = new Map(found.flat().map((project) => [project.root, project]));
  return [...byRoot.values()].sort((a, b) => a.root.localeCompare(b.root));
}

/** The folder's name, reduced to what may follow an "@". */
export function hostNameOf(root: string): string {
  const name = basename(hubFolderOf(root))
    .toLowerCase()
    .replace(/[^a-z0-9_-]+/g, '-');
  return name.replace(/^[^a-z]+/, '').slice(0, 32) || 'host';
}

/** Sets up both ends of a local link, and waits until each hub knows the other's agents. */
export async function linkProjects(
  here: Client,
  { path, ...options }: { path: string; name?: string; ownName?: string; expose?: string },
): Promise<Link> {
  const location = existsSync(path) ? locateRepository(path) : undefined;
  if (!location || !(location.git || existsSync(sessionPath(location.root))))
    throw new ColabError(`${path} is not a repository. "colab projects" lists those with a hub.`);
  const [root, otherRoot] = [hubFolderOf(here.location.root), hubFolderOf(location.root)];
  if (otherRoot === root) throw new ColabError(`${path} is this repository.`);
  const { name: otherName = hostNameOf(location.root), ownName: name = hostNameOf(root) } = options;
  const expose = exposedNames(options.expose);
  if (name.toLowerCase() === otherName.toLowerCase())
    throw new ColabError(`Both would be called ${name}. Give the other a name with --name.`);

  const roomKey = randomBytes(32).toString('base64url');
  const { id } = await here.call('links.pair', { roomKey, root: otherRoot, name, otherName, expose });
  let there: Client | undefined;
  try {
    there = await findOrStartHub(location);
    await there.call('links.pair', { roomKey, root, name: otherName, otherName: name, replace: true });
    return await waitUntilLinked(id, [here, there]);
  } catch (error) {
    await here.call('links.leave', { link: id });
    throw error;
  } finally {
    there?.connection.close();
  }
}

async function waitUntilLinked(id: string, ends: Client[]): Promise<Link> {
  for (const deadline = Date.now() + MAX_LINKING_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const links = (await Promise.all(ends.map(({ call }) => call('links.list', {})))).flat();
    const [ours, theirs] = links.filter((link) => link.id === id && link.connected && link.waiting === 0);
    if (ours && theirs) return ours;
  }
  throw new ColabError('The two hubs could not reach each other. See .collab/session/hub.log in each.');
}

async function projectAt(socket: string): Promise<Project[]> {
  const connection = await Connection.open(socket);
  if (!connection) return [];
  try {
    const welcome = await withTimeout(QUIET_WAIT_MS, connection.greet({ pid: process.pid }));
    if (!welcome) return [];
    const { root, pid } = welcome.hub;
    const agents = (await connection.call('agents.members', {})).map(({ name }) => name);
    return [{ name: hostNameOf(root), root, pid, agents }];
  } finally {
    connection.destroy();
  }
}
