import type { Socket } from 'node:net';
import * as z from 'zod';
import type { CallerConnection, Handlers } from '../../../api/operations/index.ts';
import { Page } from '../../../api/protocol/paging.ts';
import { RequestReader } from '../../../api/protocol/request-reader.ts';
import { boundedMessageOf, ColabError } from '../../../lib/errors.ts';
import { tryOrUndefined } from '../../../lib/system/disk.ts';
import { logFault } from '../../../lib/system/log.ts';
import { hubInfo } from '../handlers.ts';
import type { Services } from '../services.ts';
import { dispatch } from './dispatch.ts';
import { FrameWriter } from './frame-writer.ts';
import { identifyCaller } from './identify-caller.ts';
import { isList, pageOf, partsOf } from './list-replies.ts';

const callFrame = z.object({
  id: z.number(),
  op: z.string(),
  input: z.unknown(),
  parts: z.boolean().optional(),
  page: z.object({ bytes: z.number(), after: z.string().optional() }).optional(),
});
type CallFrame = z.infer<typeof callFrame>;

const clientFrame = z.union([
  callFrame,
  z.object({ id: z.number(), hello: z.looseObject({}) }),
  z.object({ cancel: z.number() }),
]);

/** One client's connection: a greeting, then any number of calls, which may overlap. */
export class ClientConnection {
  readonly #closing = new AbortController();
  readonly closed = this.#closing.signal;
  readonly #calls = new Map<number, AbortController>();
  readonly #writer: FrameWriter;
  #peer: CallerConnection | undefined;

  constructor(
    private readonly socket: Socket,
    private readonly services: Services,
    private readonly handlers: Handlers,
  ) {
    this.#writer = new FrameWriter(socket);
    const reader = new RequestReader({
      line: (text) => this.#receive(text),
      refuse: (message, id) =>
        typeof id === 'number' ? this.#writer.send({ id, error: { code: 'usage', message } }) : socket.destroy(),
    });
    socket.setEncoding('utf8').on('data', (chunk: string) => reader.feed(chunk));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      for (const call of this.#calls.values()) call.abort();
      this.#closing.abort();
    });
  }

  announceStop(): void {
    this.#writer.send({ stopping: true });
    // The frame is written at once, since the process ends before the next tick.
    this.socket.uncork();
  }

  #receive(line: string): void {
    try {
      const frame = clientFrame.parse(JSON.parse(line));
      if ('cancel' in frame) this.#calls.get(frame.cancel)?.abort();
      else if ('hello' in frame) void this.#answer(frame.id, () => this.#greet(frame.hello));
      else void this.#answer(frame.id, (signal) => this.#call(frame, signal), frame.parts);
    } catch {
      // Whatever sent this is not a client, and would not understand an error.
      this.socket.destroy();
    }
  }

  #greet(hello: Record<string, unknown>): object {
    if (this.#peer) throw new ColabError('This connection has already said who it is.', 'usage');
    const writer = this.#writer;
    this.#peer = {
      caller: identifyCaller(this.services, hello),
      closed: this.closed,
      get behind(): boolean {
        return writer.isBehind;
      },
      push: (frame) => writer.push(frame),
    };
    const { name, kind } = this.#peer.caller;
    const wantsWarnings = hello.showsWarnings === true && kind === 'operator';
    // On a full disk the warnings cannot be marked as printed, but the client must still be able to connect.
    const warnings = wantsWarnings ? tryOrUndefined(() => this.services.warnings.takeUnprinted()) : undefined;
    return { hub: hubInfo(this.services), name, warnings };
  }

  async #call({ id, op, input, parts, page }: CallFrame, signal: AbortSignal): Promise<unknown> {
    if (!this.#peer) throw new ColabError('A connection must begin with a greeting.', 'usage');
    const call = { caller: this.#peer.caller, peer: this.#peer, signal, pageBytes: page?.bytes };
    const result = await dispatch(this.handlers, op, input, call);
    if (result instanceof Page) return page ? result : result.items;
    if (!isList(result)) return result;
    if (page) return pageOf(op, result, page);
    if (!parts) return [...result];
    const remaining = partsOf(result);
    for (let part = remaining.next(); !this.closed.aborted; part = remaining.next()) {
      if (part.done) return part.value;
      await this.#writer.sendWhenDrained({ id, part: part.value });
    }
    return [];
  }

  async #answer(id: number, work: (signal: AbortSignal) => unknown, waitsForDrain = false): Promise<void> {
    const call = new AbortController();
    this.#calls.set(id, call);
    try {
      const reply = { id, result: (await work(call.signal)) ?? null };
      if (waitsForDrain) await this.#writer.sendWhenDrained(reply);
      else this.#writer.send(reply);
    } catch (error) {
      if (!(error instanceof ColabError)) logFault(error);
      this.#writer.send({
        id,
        error: { code: error instanceof ColabError ? error.code : 'internal', message: boundedMessageOf(error) },
      });
    } finally {
      this.#calls.delete(id);
    }
  }
}
