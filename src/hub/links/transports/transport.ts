import type { Retention } from '../../../api/records/links.ts';

/** One connection to another hub or to a NATS server. When it fails, `LinkConnection` makes another. */
export interface Transport {
  /** Resolves once the other end has stored the frame. For a stream, it resolves to the frame's position. */
  send(frame: Buffer): Promise<number | undefined>;
  /** Only a NATS transport has this. */
  extent?(): Promise<StreamExtent>;
  /** Rejects, with the reason, when the connection ends. */
  lost: Promise<never>;
  close(): void;
}

/** Where a frame lies in a server's stream. */
export interface StreamPosition {
  /** When the stream was created, which tells it apart from a later stream of the same name. */
  stream: string;
  cursor: number;
}

/** The positions of the frames that a stream still has. In an empty stream, `first` is after `last`. */
export interface StreamExtent {
  first: number;
  last: number;
  retention: Retention;
}

/** The connection works, but the server will not store the frame. */
export class FrameRefusedError extends Error {}
