import type { Client } from './connect.ts';
import { type Connection, NotSentError } from './connection.ts';

const RETRY_MS = 500;

/** How to reach the hub. Only `call` may start a hub; `watch` must not, or a subscriber would undo `colab down`. */
export type Connect = (purpose: 'call' | 'watch') => Promise<Client>;

/** One identity's connection to the hub, which is made again after the hub restarts. */
export class ReconnectingClient {
  #connecting: Promise<Client> | undefined;
  #onEvent: Connection['onEvent'];
  #retry: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(private readonly connect: Connect) {}

  get(): Promise<Client> {
    this.#connecting ??= this.#open().catch((error: unknown) => {
      this.#connecting = undefined;
      throw error;
    });
    return this.#connecting;
  }

  readonly call: Client['call'] = (...request) => this.#withRetry(({ call }) => call(...request));

  readonly page: Connection['page'] = (...request) => this.#withRetry(({ connection }) => connection.page(...request));

  /** Follows the events of this hub and of each hub that replaces it. */
  async subscribe(onEvent: NonNullable<Connection['onEvent']>): Promise<void> {
    const client = await this.get();
    if (this.#onEvent) return;
    this.#onEvent = onEvent;
    await this.#listen(client);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#retry);
    this.#connecting?.then(({ connection }) => connection.close()).catch(() => {});
  }

  async #withRetry<Result>(request: (client: Client) => Promise<Result>): Promise<Result> {
    const client = await this.get();
    try {
      return await request(client);
    } catch (error) {
      // A request can be made after the hub has stopped and before the socket has closed.
      if (!(error instanceof NotSentError)) throw error;
      await client.connection.closed;
      return request(await this.get());
    }
  }

  async #open(): Promise<Client> {
    const client = await this.connect('call');
    if (this.#onEvent) await this.#listen(client);
    if (this.#isClosed) client.connection.close();
    void client.connection.closed.then(() => {
      this.#connecting = undefined;
      if (this.#onEvent) this.#reconnectWhenHubRuns();
    });
    return client;
  }

  #listen({ connection, call }: Client): Promise<void> {
    connection.onEvent = this.#onEvent;
    return call('events.subscribe', {});
  }

  /** A subscriber may never call again, so the connection is made again by itself once there is a hub. */
  #reconnectWhenHubRuns(): void {
    clearTimeout(this.#retry);
    if (this.#isClosed) return;
    this.#retry = setTimeout(() => {
      // This probe is a separate connection. It starts no hub, so a call that is made meanwhile must not wait on it.
      this.connect('watch')
        .then(({ connection }) => connection.close())
        .then(() => this.get())
        .catch(() => this.#reconnectWhenHubRuns());
    }, RETRY_MS);
  }
}
