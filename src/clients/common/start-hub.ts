import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { programPath, sessionPath } from '../../api/location/paths.ts';
import type { StartReport } from '../../api/protocol/wire.ts';
import { ColabError } from '../../lib/errors.ts';
import { scaffold } from '../../settings/files/scaffold.ts';
import { explainIfSlow, reportWaiting } from './waiting.ts';

/** Starts a hub that outlives this process and its terminal. */
export async function startHub(root: string, quiet = false): Promise<'ready' | 'taken'> {
  scaffold(root);
  const logFile = sessionPath(root, 'hub.log');
  const log = openSync(logFile, 'a', 0o600);
  const hub = spawn(process.execPath, [programPath('colab'), 'hub', root], {
    cwd: hubFolderOf(root),
    detached: true,
    stdio: ['ignore', log, log, 'ipc'],
  });
  closeSync(log);
  const died: StartReport = { outcome: 'failed', message: `The hub ended while starting. See ${logFile}.` };
  const reported = Promise.race([
    once(hub, 'message').then(([message]): StartReport => message),
    once(hub, 'disconnect').then(() => died),
  ]);
  const report = await explainIfSlow(
    reported,
    () => quiet || reportWaiting(`Waiting for the hub, process ${hub.pid}, to start. Its log is ${logFile}.`),
  );
  if (hub.connected) hub.disconnect();
  hub.unref();
  if (report.outcome === 'failed') throw new ColabError(report.message);
  return report.outcome;
}
