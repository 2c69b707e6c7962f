import { HubLock } from '../../api/location/hub-lock.ts';
import type { StartReport } from '../../api/protocol/wire.ts';
import { COLAB } from '../../api/records/mail.ts';
import { messageOf } from '../../lib/errors.ts';
import { logFault } from '../../lib/system/log.ts';
import { FileRestorer } from './file-restorer.ts';
import { createHandlers } from './handlers.ts';
import { createHookServer } from './hooks/server.ts';
import { endLeftoverProcesses } from './leftover-processes.ts';
import { Lifetime } from './lifetime.ts';
import { connectProcessReactions } from './reactions.ts';
import { recover, recoverFiles } from './recovery.ts';
import { ClientConnection } from './requests/client-connection.ts';
import { createServices } from './services.ts';
import { Sockets } from './sockets.ts';

/** Runs the hub's process, from start to exit. */
export async function runHub(root: string): Promise<never> {
  // The agents must outlive a fault in one feature.
  process.on('uncaughtException', logFault).on('unhandledRejection', logFault);
  try {
    const lock = HubLock.take(root);
    if (lock) await serve(root, lock).finally(() => lock.release());
    else await reportStart({ outcome: 'taken' });
    process.exit(0);
  } catch (error) {
    logFault(error);
    await reportStart({ outcome: 'failed', message: messageOf(error) });
    process.exit(1);
  }
}

async function serve(root: string, lock: HubLock): Promise<void> {
  await endLeftoverProcesses(root);
  const { userFiles, warnings } = recoverFiles(root);
  const services = createServices(root, userFiles);
  for (const text of warnings) services.warnings.add(text);
  const { roster, approvals, links } = services;
  // The links load first, since recovery may change a delivery whose receipt must go to another hub.
  if (links.hasAnyLink) await links.load();
  recover(services);
  const lifetime = new Lifetime();
  for (const signal of ['SIGTERM', 'SIGINT', 'SIGHUP']) process.on(signal, lifetime.stop);
  if (links.hasAnyLink) lifetime.keepRunning();
  const handlers = createHandlers(services, lifetime);
  const connections = new Set<ClientConnection>();
  const hooks = createHookServer(services);
  const sockets = new Sockets(root, {
    hook: (socket) => hooks.emit('connection', socket),
    hub: (socket) => {
      if (restorer.isRepositoryGone) return void socket.destroy();
      // A command that comes just after a `git clean` must find the files restored, and get the warning.
      restorer.restore();
      const connection = new ClientConnection(socket, services, handlers);
      connections.add(connection);
      connection.closed.addEventListener('abort', () => connections.delete(connection));
      lifetime.noteConnection(connection.closed);
    },
  });
  const restorer = new FileRestorer(services, { lock, sockets, lifetime });
  connectProcessReactions(services, lifetime, restorer);
  await restorer.start();
  await reportStart({ outcome: 'ready' });

  await lifetime.ended;
  restorer.stopChecking();
  sockets.refuse();
  try {
    services.schedules.close();
    services.outages.close();
    await services.flows.close();
    services.sessions.close(lifetime.endedUnused);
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
  await restorer.close();
  sockets.close();
  for (const connection of connections) connection.announceStop();
}

/** Reports to the client that started this process, which is waiting on the IPC channel. */
function reportStart(outcome: StartReport): Promise<void> {
  return new Promise((resolve) => {
    if (process.connected) process.send?.(outcome, () => resolve());
    else resolve();
  });
}
