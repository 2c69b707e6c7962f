import { HubLock } from '../../api/location/hub-lock.ts';
import type { StartReport } from '../../api/protocol/wire.ts';
import { COLAB } from '../../api/records/mail.ts';
import { messageOf } from '../../lib/errors.ts';
import { logFault } from '../../lib/system/log.ts';
import { Upkeep } from './file-restorer.ts';
import { createHandlers } from './handlers.ts';
import { createHookServer } from './hooks/server.ts';
import { endLeftovers } from './leftover-processes.ts';
import { Lifetime } from './lifetime.ts';
import { connectProcess } from './reactions.ts';
import { recover, recoverFiles } from './recovery.ts';
import { ClientSession } from './requests/client-connection.ts';
import { createServices } from './services.ts';
import { Sockets } from './sockets.ts';

/** The hub's process, from start to exit. */
export async function runHub(root: string): Promise<never> {
  // The agents must outlive a fault in one feature.
  process.on('uncaughtException', logFault).on('unhandledRejection', logFault);
  try {
    const lock = HubLock.take(root);
    if (lock) await serve(root, lock).finally(() => lock.release());
    else await report({ outcome: 'taken' });
    process.exit(0);
  } catch (error) {
    logFault(error);
    await report({ outcome: 'failed', message: messageOf(error) });
    process.exit(1);
  }
}

async function serve(root: string, lock: HubLock): Promise<void> {
  await endLeftovers(root);
  const { userFiles, warnings } = recoverFiles(root);
  const services = createServices(root, userFiles);
  for (const text of warnings) services.warnings.add(text);
  const { roster, approvals, links } = services;
  // First, since what recovery settles may owe another hub a receipt.
  if (links.isNeeded) await links.load();
  recover(services);
  const lifetime = new Lifetime();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, lifetime.stop);
  if (links.isNeeded) lifetime.keepRunning();
  const handlers = createHandlers(services, lifetime);
  const sessions = new Set<ClientSession>();
  const hooks = createHookServer(services);
  const sockets = new Sockets(root, {
    hook: (socket) => hooks.emit('connection', socket),
    hub: (socket) => {
      if (upkeep.isOrphaned) return void socket.destroy();
      // The command that follows a `git clean` finds all in place, and is told.
      upkeep.mend();
      const session = new ClientSession(socket, services, handlers);
      sessions.add(session);
      session.closed.addEventListener('abort', () => sessions.delete(session));
      lifetime.connected(session.closed);
    },
  });
  const upkeep = new Upkeep(services, { lock, sockets, lifetime });
  connectProcess(services, lifetime, upkeep);
  await upkeep.start();
  await report({ outcome: 'ready' });

  await lifetime.over;
  upkeep.stopLooking();
  sockets.refuse();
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
    await services.diffs.close();
    services.reservations.close();
    services.tasks.close();
    links.close();
  }
  await upkeep.close();
  sockets.close();
  for (const session of sessions) session.sayGoodbye();
}

function report(outcome: StartReport): Promise<void> {
  return new Promise((resolve) => {
    if (process.connected) process.send?.(outcome, () => resolve());
    else resolve();
  });
}
