import { existsSync } from 'node:fs';
import { sessionPath } from '../../../api/location/paths.ts';
import { recordedSockets } from '../../../api/location/recorded-sockets.ts';
import { locateRepository, type RepositoryLocation } from '../../../api/location/repository.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { findOrStartHub, originOf } from '../../common/connect.ts';
import { reportingSlowCalls, reportUnresponsiveHub } from '../../common/heartbeat.ts';
import type { CommandClient } from '../define.ts';
import { warn } from './output.ts';

/** Does `work` with the hub, which is started if need be. `as` names an outside agent to act as. */
export async function withHub<Result>(
  { as }: { as?: string },
  work: (client: CommandClient) => Promise<Result>,
): Promise<Result> {
  const client = await findOrStartHub(await locateProject(), { as, showsWarnings: true });
  try {
    reportUnresponsiveHub(client);
    warn(client.warnings ?? []);
    // Only the human's command restarts the agents, since they must not get an outside agent's environment.
    if (client.hub.recovering && client.name === HUMAN) {
      const { warnings } = await client.call('hub.up', { origin: originOf(client.location) });
      warn(['The hub had died, so it and its agents were started again.', ...warnings]);
    }
    return await work({ ...client, call: reportingSlowCalls(client), warn, shellFolder: client.location.cwd });
  } finally {
    client.connection.close();
  }
}

/** The repository here, or a plain folder that colab has been allowed to use. */
export async function locateProject(requireGit?: boolean): Promise<RepositoryLocation> {
  const location = locateRepository();
  if (location.git || requireGit === false || existsSync(sessionPath(location.root, 'colab.db'))) return location;
  // A hub whose store has just been deleted is about to put it back.
  if (recordedSockets(location.root).length > 0) return location;
  const { loadSettings } = await import('../../../settings/load.ts');
  if (!loadSettings(location.root, process.env).requireGit) return location;
  throw new ColabError(
    `${location.cwd} is not in a git repository. Go to one, run "git init", or start colab with --no-require-git.`,
  );
}
