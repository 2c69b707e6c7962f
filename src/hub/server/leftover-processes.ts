import { basename } from 'node:path';
import { socketName } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import { SOCKET_VARIABLE } from '../../api/protocol/wire.ts';
import { endProcessTree } from '../../lib/system/processes.ts';

/** Ends what the panes of a hub that died have left running. Only the holder of the lock may call it. */
export async function endLeftovers(root: string): Promise<void> {
  for (const socket of recordedSockets(root)) {
    // A note that was copied along with the repository names a hub that may be alive.
    const isOurs = basename(socket) === socketName(root, 'hub');
    const startedByLeftover = process.env[SOCKET_VARIABLE] === socket;
    if (isOurs && !startedByLeftover) await endProcessTree(undefined, `${SOCKET_VARIABLE}=${socket}`);
  }
}
