import type { ErrorCode } from '../../lib/errors.ts';
import type { HubEvent } from '../events.ts';
import type { PaneFrame } from '../terminal/frames.ts';
import type { PageRequest } from './paging.ts';

/** Each frame on the socket is one line of JSON. */
export const MAX_REQUEST_LENGTH = 8 * 1024 * 1024;

/** Environment variables set in every pane: the hub's socket, and the id of that launch of the agent. */
export const SOCKET_VARIABLE = 'COLAB_SOCKET';
export const LAUNCH_VARIABLE = 'COLAB_LAUNCH';

/**
 * The first frame from a client. It only ever gains optional fields, so any version of colab can stop any version's
 * hub.
 */
export interface Hello {
  pid: number;
  /** From `COLAB_LAUNCH`, if the client runs in an agent's pane. */
  launch?: string;
  /** The name of the outside agent that the client acts as. */
  as?: string;
  /** The client will show the user the warnings that come with the answer. */
  showsWarnings?: boolean;
}

/**
 * With `parts`, a long list is sent as `part` frames and then a `result` that ends it. With `page`, only that page is
 * sent.
 */
interface CallFrame {
  id: number;
  op: string;
  input: unknown;
  parts?: boolean;
  page?: PageRequest;
}

export type ClientFrame = { id: number; hello: Hello } | CallFrame | { cancel: number };

export type HubFrame =
  | { id: number; result: unknown }
  | { id: number; part: unknown[] }
  | { id: number; error: { code: ErrorCode; message: string } }
  | { event: HubEvent }
  | { frame: PaneFrame }
  | { stopping: true };

/** What a starting hub reports to the process that started it. `taken` means that another hub holds the lock. */
export type StartReport = { outcome: 'ready' | 'taken' } | { outcome: 'failed'; message: string };

export function encodeFrame(frame: ClientFrame | HubFrame): string {
  return `${JSON.stringify(frame)}\n`;
}

/** Cuts a stream into lines, in linear time however it is chunked. */
export class LineSplitter {
  #partial = '';

  feed(chunk: string): string[] {
    const lines = chunk.split('\n');
    lines[0] = this.#partial + lines[0];
    this.#partial = lines.pop() ?? '';
    return lines;
  }
}
