import { JetStreamApiCodes, JetStreamApiError, type JetStreamManager, jetstreamManager } from '@nats-io/jetstream';
import {
  connect,
  credsAuthenticator,
  millis,
  type NatsConnection,
  type NodeConnectionOptions,
} from '@nats-io/transport-node';
import { logFault } from '../../../lib/system/log.ts';
import { serverUrls } from '../protocol/invite.ts';
import type { Secrets } from '../storage/secrets.ts';
import { addStreamWithLimits, limitExistingStream, needsLimits } from './nats-stream-limits.ts';
import { FrameRefusedError, type StreamExtent, type StreamPosition, type Transport } from './transport.ts';

// An older hub sends frames of up to 700 KB, and a server drops a client that has 64 MB waiting.
const MAX_FRAMES_IN_FLIGHT = 64;

/** Returns true to stop reading. */
type FrameReader = (frame: Uint8Array, position: StreamPosition) => boolean;

/** A room is one JetStream stream with one subject, both named by a hash of its key. */
export class NatsRoom {
  readonly #stream: string;
  readonly #subject: string;
  #mayChangeLimits = true;

  static async connect(secrets: Secrets, room: string): Promise<NatsRoom> {
    const connection = await connect(optionsFor(secrets));
    try {
      return new NatsRoom(connection, await jetstreamManager(connection), room);
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  private constructor(
    private readonly connection: NatsConnection,
    private readonly manager: JetStreamManager,
    room: string,
  ) {
    this.#stream = `colab-${room}`;
    this.#subject = `colab.${room}`;
  }

  async create(replicas: number): Promise<void> {
    await addStreamWithLimits(this.manager, { name: this.#stream, subjects: [this.#subject], num_replicas: replicas });
  }

  /** Resolves to the frame's position in the stream. */
  async publish(frame: Buffer): Promise<number> {
    try {
      return (await this.manager.jetstream().publish(this.#subject, frame)).seq;
    } catch (error) {
      throw error instanceof JetStreamApiError ? new FrameRefusedError(error.message) : error;
    }
  }

  /** Which frames the stream still has. If the stream has no limits, they are set first. */
  async extent(): Promise<StreamExtent> {
    let info = await this.manager.streams.info(this.#stream);
    if (this.#mayChangeLimits && needsLimits(info)) {
      await limitExistingStream(this.manager, info).catch((error) => {
        // A user who may not change the stream can still use it.
        this.#mayChangeLimits = false;
        logFault(error);
      });
      info = await this.manager.streams.info(this.#stream);
    }
    const { config, state } = info;
    const retention = {
      bytes: config.max_bytes > 0 ? config.max_bytes : null,
      seconds: config.max_age > 0 ? millis(config.max_age) / 1000 : null,
    };
    return { first: state.first_seq, last: state.last_seq, retention };
  }

  /** Where the stream ends. */
  async end(): Promise<StreamPosition> {
    try {
      const { created, state } = await this.manager.streams.info(this.#stream);
      return { stream: created, cursor: state.last_seq };
    } catch (error) {
      const isMissing = error instanceof JetStreamApiError && error.code === JetStreamApiCodes.StreamNotFound;
      throw isMissing ? new Error('it has no such room') : error;
    }
  }

  async read({ stream, cursor }: StreamPosition, reader: FrameReader): Promise<void> {
    const consumer = await this.manager.jetstream().consumers.get(this.#stream, { opt_start_seq: cursor + 1 });
    for await (const { data, seq } of await consumer.consume({ max_messages: MAX_FRAMES_IN_FLIGHT })) {
      if (reader(data, { stream, cursor: seq })) return;
    }
    throw new Error('the connection was lost');
  }

  /** Reads on from `position`, for as long as the connection lasts. */
  async follow(position: StreamPosition, reader: FrameReader): Promise<Transport> {
    const end = await this.end();
    // A stream that was restored or cut short is read from its start. Parts already seen are skipped by their numbers.
    const cursor = end.stream === position.stream && end.cursor >= position.cursor ? position.cursor : 0;
    const ended = Promise.race([this.read({ ...end, cursor }, reader), this.connection.closed()]);
    return {
      send: (frame) => this.publish(frame),
      extent: () => this.extent(),
      lost: ended.then((error) => Promise.reject(error ?? new Error('the connection was lost'))),
      close: () => this.close(),
    };
  }

  close(): void {
    this.connection.close().catch(() => {});
  }
}

function optionsFor({ address, login: { creds, ca, cert, key } }: Secrets): NodeConnectionOptions {
  const urls = serverUrls(address);
  const [user, pass] = [urls[0]?.username, urls[0]?.password].map((part) => decodeURIComponent(part ?? ''));
  const needsTls = Boolean(ca ?? cert) || urls.some(({ protocol }) => protocol === 'tls:');
  return {
    servers: urls.map(({ host }) => host),
    // `LinkConnection` does the reconnecting, from the link's own cursor and outbox.
    reconnect: false,
    timeout: 5000,
    pingInterval: 15_000,
    ...(user && (pass ? { user, pass } : { token: user })),
    ...(creds && { authenticator: credsAuthenticator(Buffer.from(creds)) }),
    ...(needsTls && { tls: { ca, cert, key } }),
  };
}
