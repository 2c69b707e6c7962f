import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { statePath } from '../../api/location/paths.ts';
import { agentName } from '../../api/names.ts';
import { ColabError } from '../../lib/errors.ts';
import { writeAtomically } from '../../settings/read-write.ts';

const tokenRecordSchema = z.object({
  agent: agentName,
  hash: z.string().regex(/^[\da-f]{64}$/),
  hooksOnly: z.boolean(),
  issuedAt: z.string(),
});
export type TokenRecord = z.infer<typeof tokenRecordSchema>;

/** The holder of the token that a request carried. With no `agent`, the holder is the operator. */
export interface Bearer {
  agent?: string;
  hash: string;
  /** The token may post to `/hooks/CHANNEL`, and do nothing else. */
  hooksOnly?: boolean;
}

export function newToken(): { token: string; hash: string } {
  const token = `colab_${randomBytes(32).toString('base64url')}`;
  return { token, hash: hashOf(token) };
}

export function findBearer(token: string, bearers: Bearer[]): Bearer | undefined {
  const hash = Buffer.from(hashOf(token));
  return bearers.find((bearer) => timingSafeEqual(hash, Buffer.from(bearer.hash)));
}

/** Stores the hashes of a repository's agent tokens. Each has a file, so that concurrent commands lose nothing. */
export class AgentTokens {
  readonly #folder: string;

  constructor(root: string) {
    this.#folder = statePath(root, 'web-tokens');
  }

  /** Returns a new token, which replaces the agent's earlier one. */
  issue(agent: string, { hooksOnly }: Pick<TokenRecord, 'hooksOnly'>): string {
    const { token, hash } = newToken();
    const record: TokenRecord = { agent, hash, hooksOnly, issuedAt: new Date().toISOString() };
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    writeAtomically(join(this.#folder, `${agent}.json`), `${JSON.stringify(record)}\n`, 0o600);
    return token;
  }

  list(): TokenRecord[] {
    const files = existsSync(this.#folder) ? readdirSync(this.#folder).filter((file) => file.endsWith('.json')) : [];
    return files.sort().flatMap((file) => {
      try {
        return [tokenRecordSchema.parse(JSON.parse(readFileSync(join(this.#folder, file), 'utf8')))];
      } catch {
        // A damaged record matches no token.
        return [];
      }
    });
  }

  revoke(agent: string): void {
    if (!this.list().some((record) => record.agent === agent))
      throw new ColabError(`${agent} has no token. "colab web tokens" lists those that do.`);
    rmSync(join(this.#folder, `${agent}.json`));
  }
}

function hashOf(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}
