import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as z from 'zod';
import { statePath } from '../../../api/location/paths.ts';

const login = z.object({ creds: z.string(), ca: z.string(), cert: z.string(), key: z.string() }).partial();

// The address is here too, so that a store which came with a repository cannot choose where the hub connects.
const secrets = z.object({ roomKey: z.string(), signingKey: z.string(), address: z.string(), login });

/** A link's keys and login. They are kept in the user's state folder, never in the repository or the store. */
export type Secrets = z.infer<typeof secrets>;

export function saveSecrets(root: string, link: string, content: Secrets): void {
  const file = fileOf(root, link);
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, JSON.stringify(content), { mode: 0o600, flush: true });
}

export function readSecrets(root: string, link: string): Secrets | undefined {
  try {
    return secrets.parse(JSON.parse(readFileSync(fileOf(root, link), 'utf8')));
  } catch {
    return undefined;
  }
}

export function removeSecrets(root: string, link: string): void {
  rmSync(fileOf(root, link), { force: true });
}

function fileOf(root: string, link: string): string {
  return statePath(root, 'links', `${encodeURIComponent(link)}.json`);
}
