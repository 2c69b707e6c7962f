import { assertLocksWork } from '../../api/location/hub-lock.ts';
import { socketPath } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import type { RepositoryLocation } from '../../api/location/repository.ts';
import { ColabError } from '../../lib/errors.ts';
import { tryOrUndefined } from '../../lib/system/disk.ts';
import { isRunning } from '../../lib/system/processes.ts';
import { waitUntil } from '../../lib/system/wait.ts';
import { findHub, findOrStartHub } from './connect.ts';
import { UnresponsiveHubError } from './hub-wait.ts';
import { isLocked, lockHolders } from './lock-holder.ts';
import { explainIfSlow, QUIET_WAIT_MS, reportWaiting, withTimeout } from './waiting.ts';

const EXIT_TIMEOUT_MS = 15_000;
const SIGNAL_TIMEOUT_MS = 8000;

/** Stops the hub, or whichever process holds its lock. Returns whether there was one. */
export async function stopHub(location: RepositoryLocation): Promise<boolean> {
  // A runtime folder that is not private keeps the hub from being asked, but not from being stopped.
  const hasStopped =
    tryOrUndefined(() => socketPath(location.root, 'hub')) !== undefined && (await askToStop(location));
  const hadHolder = !hasStopped && (await endLockHolders(location.root));
  // A hub that died has left the record of its sockets, and perhaps processes, which the next hub clears away.
  const hasDied = !hasStopped && recordedSockets(location.root).length > 0;
  const next = hasDied ? await findOrStartHub(location).catch(() => undefined) : undefined;
  if (next) await askToStop(location).finally(() => next.connection.close());
  return hasStopped || hadHolder || next !== undefined;
}

/** Returns whether a hub took the request and has ended. */
async function askToStop(location: RepositoryLocation): Promise<boolean> {
  const client = await findHub(location, { anyVersion: true, maxWaitMs: QUIET_WAIT_MS, quiet: true }).catch((error) => {
    if (!(error instanceof UnresponsiveHubError)) throw error;
  });
  if (!client) return false;
  const { pid } = client.hub;
  try {
    await withTimeout(QUIET_WAIT_MS, client.call('hub.stop', {}));
    return await explainIfSlow(
      waitUntil(() => !isRunning(pid), EXIT_TIMEOUT_MS),
      () => reportWaiting(`Waiting for the hub, process ${pid}, to stop its agents and back up the store.`),
    );
  } finally {
    client.connection.destroy();
  }
}

/** Each signal goes only to the processes that still hold the lock. Returns whether any process held it. */
async function endLockHolders(root: string): Promise<boolean> {
  const holders = lockHolders(root);
  if (holders.length === 0) {
    if (!isLocked(root)) return false;
    assertLocksWork(root);
    throw new ColabError(
      'A process that cannot be seen from here holds this repository. Run "colab down" as the user, on the machine or in the container that started it.',
    );
  }
  reportWaiting(`Process ${holders.join(' and ')} holds this repository and does not answer. Ending it.`);
  // A suspended process acts on SIGTERM only once it runs again.
  for (const signals of [['SIGTERM', 'SIGCONT'], ['SIGKILL']]) {
    const pids = lockHolders(root).filter((pid) => holders.includes(pid));
    for (const pid of pids) for (const signal of signals) tryOrUndefined(() => process.kill(pid, signal));
    if (await waitUntil(() => !pids.some(isRunning), SIGNAL_TIMEOUT_MS)) return true;
  }
  throw new ColabError(`Process ${holders.join(' and ')} has not ended, even on SIGKILL. Its disk may have hung.`);
}
