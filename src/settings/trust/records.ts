import { createHash } from 'node:crypto';
import { mkdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as z from 'zod';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { stateFolder } from '../../api/location/paths.ts';
import { ColabError } from '../../lib/errors.ts';
import { describeFileError, readIfPresent, writeAtomically } from '../read-write.ts';

const recordSchema = z.object({ root: z.string(), digest: z.string() });

/** Records that the user trusts these settings in this repository, in place of any they trusted before. */
export function recordTrust(root: string, digest: string, env: NodeJS.ProcessEnv): void {
  const realRoot = realpathSync.native(hubFolderOf(root));
  const path = recordPath(realRoot, env);
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeAtomically(path, `${JSON.stringify({ root: realRoot, digest })}\n`, 0o600);
  } catch (error) {
    throw new ColabError(
      `Cannot record trust in ${dirname(path)}: ${describeFileError(error)}. Set XDG_STATE_HOME to a folder you can write to.`,
    );
  }
}

export function isTrusted(root: string, digest: string, env: NodeJS.ProcessEnv): boolean {
  try {
    const realRoot = realpathSync.native(hubFolderOf(root));
    const path = recordPath(realRoot, env);
    const record = recordSchema.parse(JSON.parse(readIfPresent(path, path)?.toString() ?? ''));
    return record.root === realRoot && record.digest === digest;
  } catch {
    // A missing or damaged record only means that the user is asked again.
    return false;
  }
}

function recordPath(realRoot: string, env: NodeJS.ProcessEnv): string {
  return join(stateFolder(env), 'trust', `${createHash('sha256').update(realRoot).digest('hex')}.json`);
}
