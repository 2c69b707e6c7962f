import { basename } from 'node:path';
import { socketName } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import { SOCKET_VARIABLE } from '../../api/protocol/wire.ts';
import { endProcessTree } from '../../lib/system/processes.ts';

/** Ends what the panes of a hub that died have left running. Call it only while holding the hub's lock. */
export async function endLeftoverProcesses(root: string): Promise<void> {
  for (const socket of recordedSockets(root)) {
    // A record that was copied along with the repository names the original's hub, which may be alive.
    const isOurs = basename(socket) === socketName(root, 'hub');
    const startedByLeftover = process.env[SOCKET_VARIABLE] === socket;
    if (isOurs && !startedByLeftover) await endProcessTree(undefined, `${SOCKET_VARIABLE}=${socket}`);
  }
}
