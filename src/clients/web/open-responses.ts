import type { ServerResponse } from 'node:http';
import { type AuthenticatedRequest, HttpError } from './http.ts';

const MAX_OPEN_PER_TOKEN = 64;
const STUCK_MS = 60_000;

/** The responses still being written, so that a revoked token or a stuck reader can be cut off. */
export class OpenResponses {
  readonly #open = new Map<ServerResponse, { hash: string; lastProgressAt: number }>();

  add({ response, bearer: { hash } }: AuthenticatedRequest): void {
    if ([...this.#open.values()].filter((each) => each.hash === hash).length >= MAX_OPEN_PER_TOKEN)
      throw new HttpError(429, `This token has ${MAX_OPEN_PER_TOKEN} requests open already.`, { 'Retry-After': '1' });
    const entry = { hash, lastProgressAt: performance.now() };
    this.#open.set(response, entry);
    response.on('drain', () => Object.assign(entry, { lastProgressAt: performance.now() }));
    response.once('close', () => this.#open.delete(response));
  }

  /** Destroys the responses of revoked tokens, and those whose reader has taken nothing for `STUCK_MS`. */
  sweep(validHashes: string[], now: number = performance.now()): void {
    for (const [response, entry] of this.#open) {
      if (response.writableLength === 0) entry.lastProgressAt = now;
      if (!validHashes.includes(entry.hash) || now - entry.lastProgressAt > STUCK_MS) response.destroy();
    }
  }
}
