import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server } from 'node:net';
import { messageOf } from '../api/errors.ts';
import { COLAB } from '../api/model.ts';
import type { StartReport } from '../api/wire.ts';
import { takeLock } from '../store/open.ts';
import { logFault } from '../system/log.ts';
import { sessionPath, socketPath } from '../system/paths.ts';
import { ClientSession } from './client-session.ts';
import { createHandlers } from './handlers.ts';
import { createHookServer } from './hook-server.ts';
import { endLeftovers } from './leftovers.ts';
import { Lifetime } from './lifetime.ts';
import { recover } from './recovery.ts';
import { createServices } from './services.ts';

/** The hub's process, from start to exit. */
export async function runHub(root: string): Promise<never> {
  // The agents must outlive a fault in one feature.
  process.on('uncaughtException', logFault).on('unhandledRejection', logFault);
  try {
    const release = takeLock(sessionPath(root, 'hub.lock'));
    if (release) await serve(root).finally(release);
    else await report({ outcome: 'taken' });
    process.exit(0);
  } catch (error) {
    logFault(error);
    await report({ outcome: 'failed', message: messageOf(error) });
    process.exit(1);
  }
}

async function serve(root: string): Promise<void> {
  await endLeftovers(root);
  const services = createServices(root);
  const { roster, approvals, store, links } = services;
  // First, since what recovery settles may owe another hub a receipt.
  if (links.isNeeded) await links.load();
  recover(services);
  const lifetime = new Lifetime();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, lifetime.stop);
  roster.once('changed', () => lifetime.keepRunning());

  store.listen(({ type }) => type === 'schedule.changed' && lifetime.keepRunning());
  if (links.isNeeded) lifetime.keepRunning();
  store.listen(({ type }) => type === 'link.changed' && links.isNeeded && lifetime.keepRunning());
  const handlers = createHandlers(services, lifetime);
  const sessions = new Set<ClientSession>();
  const clients = createServer((socket) => {
    const session = new ClientSession(socket, services, handlers);
    sessions.add(session);
    session.closed.addEventListener('abort', () => sessions.delete(session));
    lifetime.connected(session.closed);
  });
  const hooks = createHookServer(services);
  await listen(hooks, socketPath(root, 'hook'));
  await listen(clients, socketPath(root, 'hub'));
  writeFileSync(sessionPath(root, 'socket'), socketPath(root, 'hub'));
  await report({ outcome: 'ready' });

  await lifetime.over;
  clients.close();
  hooks.close();
  try {
    services.schedules.close();
    services.outages.close();
    await services.flows.close();
    services.sessions.close(lifetime.lapsed);
    for (const { id } of approvals.pending()) approvals.decide(id, 'denied', COLAB, 'The hub was stopped.');
  } catch (error) {
    // A full disk must not keep the hub from stopping in good order.
    logFault(error);
  } finally {
    await roster.close();
    await services.diffs.settled();
    services.reservations.close();
    services.tasks.close();
    links.close();
  }
  for (const session of sessions) session.sayGoodbye();
  rmSync(sessionPath(root, 'socket'), { force: true });
  store.close();
}

async function listen(server: Server, path: string): Promise<void> {
  // This process holds the lock, so a socket that is there was left by a hub that died.
  rmSync(path, { force: true });
  await once(server.listen(path), 'listening');
  chmodSync(path, 0o600);
}

function report(outcome: StartReport): Promise<void> {
  return new Promise((resolve) => {
    if (process.connected) process.send?.(outcome, () => resolve());
    else resolve();
  });
}
