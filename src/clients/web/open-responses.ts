import type { ServerResponse } from 'node:http';
import { type Exchange, HttpError } from './http.ts';

const MOST_PER_TOKEN = 64;
const STUCK_MS = 60_000;

/** The responses still being written, so that a revoked token or a stuck reader can be cut off. */
export class OpenResponses {
  readonly #open = new Map<ServerResponse, { hash: string; flowedAt: number }>();

  add({ response, bearer: { hash } }: Exchange): void {
    if ([...this.#open.values()].filter((each) => each.hash === hash).length >= MOST_PER_TOKEN)
      throw new HttpError(429, `This token has ${MOST_PER_TOKEN} requests open already.`, { 'Retry-After': '1' });
    const entry = { hash, flowedAt: performance.now() };
    this.#open.set(response, entry);
    response.on('drain', () => Object.assign(entry, { flowedAt: performance.now() }));
    response.once('close', () => this.#open.delete(response));
  }

  sweep(validHashes: string[], now: number = performance.now()): void {
    for (const [response, entry] of this.#open) {
      if (response.writableLength === 0) entry.flowedAt = now;
      if (!validHashes.includes(entry.hash) || now - entry.flowedAt > STUCK_MS) response.destroy();
    }
  }
}
