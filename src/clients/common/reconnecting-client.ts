import type { Client } from './connect.ts';
import { type Connection, NotSentError } from './connection.ts';

const RETRY_MS = 500;

/** How to reach the hub. Only `call` may start one; `watch` must not, or a subscriber would undo `colab down`. */
export type Connect = (purpose: 'call' | 'watch') => Promise<Client>;

/** One identity's connection, made again after the hub restarts. */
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

  readonly call: Client['call'] = (...request) => this.#ask(({ call }) => call(...request));

  readonly page: Connection['page'] = (...request) => this.#ask(({ connection }) => connection.page(...request));

  /** Follows the events of this hub and of each after it. */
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

  async #ask<Result>(ask: (client: Client) => Promise<Result>): Promise<Result> {
    const client = await this.get();
    try {
      return await ask(client);
    } catch (error) {
      // A request can overtake the news that the hub has stopped.
      if (!(error instanceof NotSentError)) throw error;
      await client.connection.closed;
      return ask(await this.get());
    }
  }

  async #open(): Promise<Client> {
    const client = await this.connect('call');
    if (this.#onEvent) await this.#listen(client);
    if (this.#isClosed) client.connection.close();
    void client.connection.closed.then(() => {
      this.#connecting = undefined;
      if (this.#onEvent) this.#awaitHub();
    });
    return client;
  }

  #listen({ connection, call }: Client): Promise<void> {
    connection.onEvent = this.#onEvent;
    return call('events.subscribe', {});
  }

  /** A subscriber may never call again, so the line comes back by itself once there is a hub. */
  #awaitHub(): void {
    clearTimeout(this.#retry);
    if (this.#isClosed) return;
    this.#retry = setTimeout(() => {
      // A call made meanwhile must not share an attempt that starts no hub.
      this.connect('watch')
        .then(({ connection }) => connection.close())
        .then(() => this.get())
        .catch(() => this.#awaitHub());
    }, RETRY_MS);
  }
}
