import { createConnection, type Socket } from 'node:net';
import type { HubEvent } from '../../api/events.ts';
import type { InputOf, ListName, OperationName, OutputOf } from '../../api/operations/index.ts';
import type { ItemOf, Page, PageRequest } from '../../api/protocol/paging.ts';
import {
  type ClientFrame,
  encodeFrame,
  type Hello,
  type HubFrame,
  LineSplitter,
  MAX_REQUEST_LENGTH,
} from '../../api/protocol/wire.ts';
import type { HubInfo } from '../../api/records/hub.ts';
import type { PaneFrame } from '../../api/terminal/frames.ts';
import { ColabError } from '../../lib/errors.ts';

const HUB_GONE = 'The connection to the hub was lost. Run "colab" or "colab up" to start it again.';

/** The hub was gone before the request left, so asking again cannot do anything twice. */
export class NotSentError extends ColabError {
  constructor() {
    super(HUB_GONE, 'no-hub');
  }
}

export interface Welcome {
  hub: HubInfo;
  name: string;
  warnings?: string[];
}

interface PendingRequest {
  /** The parts of a long list that have arrived so far. */
  parts: unknown[][];
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Connection {
  /** `stopped` if the hub announced that it was stopping, `lost` otherwise. */
  readonly closed: Promise<'stopped' | 'lost'>;
  onEvent?: (event: HubEvent) => void;
  onFrame?: (frame: PaneFrame) => void;
  readonly #socket: Socket;
  readonly #pending = new Map<number, PendingRequest>();
  #lastId = 0;
  #stopping = false;

  /** Resolves to undefined when nobody listens at `path`. */
  static open(path: string): Promise<Connection | undefined> {
    return new Promise((resolve) => {
      const socket = createConnection(path, () => resolve(new Connection(socket)));
      socket.on('error', () => resolve(undefined));
    });
  }

  private constructor(socket: Socket) {
    this.#socket = socket;
    const splitter = new LineSplitter();
    socket.setEncoding('utf8').on('data', (chunk: string) => {
      for (const line of splitter.feed(chunk)) this.#receive(JSON.parse(line));
    });
    this.closed = new Promise((resolve) => {
      socket.on('close', () => {
        for (const { reject } of this.#pending.values()) reject(new ColabError(HUB_GONE, 'no-hub'));
        resolve(this.#stopping ? 'stopped' : 'lost');
      });
    });
  }

  greet(hello: Hello): Promise<Welcome> {
    return this.#request({ id: ++this.#lastId, hello });
  }

  /** A list comes whole, however long it is. */
  call<Name extends OperationName>(op: Name, input: InputOf<Name>, signal?: AbortSignal): Promise<OutputOf<Name>> {
    return this.#call({ op, input }, signal);
  }

  /** The start of a list, or what follows an earlier page. */
  async page<Name extends ListName>(
    op: Name,
    input: InputOf<Name>,
    page: PageRequest,
    signal?: AbortSignal,
  ): Promise<Page<ItemOf<OutputOf<Name>>>> {
    type Item = ItemOf<OutputOf<Name>>;
    const result = await this.#call<Page<Item> | Item[]>({ op, input, page }, signal);
    // A hub that has been running since before an upgrade gives the whole list.
    return Array.isArray(result) ? { items: result, more: 0 } : result;
  }

  async #call<Result>(call: { op: string; input: unknown; page?: PageRequest }, signal?: AbortSignal): Promise<Result> {
    const id = ++this.#lastId;
    const cancel = (): boolean => this.#socket.write(encodeFrame({ cancel: id }));
    signal?.addEventListener('abort', cancel);
    try {
      return await this.#request({ id, ...call, parts: true });
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  close(): void {
    this.#socket.destroySoon();
  }

  /** Ends the connection at once, unlike `close`, which would wait for ever for a hung hub to read everything. */
  destroy(): void {
    this.#socket.destroy();
  }

  #request<Result>(frame: ClientFrame & { id: number }): Promise<Result> {
    if (!this.#socket.writable) return Promise.reject(new NotSentError());
    const line = encodeFrame(frame);
    if (line.length > MAX_REQUEST_LENGTH)
      return Promise.reject(
        new ColabError('This is over the 8 MB that one request may be. Put it in a file and mention that.', 'usage'),
      );
    return new Promise((resolve, reject) => {
      this.#pending.set(frame.id, { parts: [], resolve, reject });
      this.#socket.write(line, (error) => error && reject(new NotSentError()));
    });
  }

  #receive(frame: HubFrame): void {
    if ('frame' in frame) this.onFrame?.(frame.frame);
    else if ('event' in frame) this.onEvent?.(frame.event);
    else if ('stopping' in frame) this.#stopping = true;
    else if ('part' in frame) this.#pending.get(frame.id)?.parts.push(frame.part);
    else {
      const pending = this.#pending.get(frame.id);
      this.#pending.delete(frame.id);
      if ('error' in frame) pending?.reject(new ColabError(frame.error.message, frame.error.code));
      else pending?.resolve(pending.parts.length > 0 ? [...pending.parts, frame.result].flat() : frame.result);
    }
  }
}
