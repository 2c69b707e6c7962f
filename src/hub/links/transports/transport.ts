import type { Retention } from '../../../api/records/links.ts';

/** One connection. When it fails, another is made. */
export interface Transport {
  /** Resolves once the frame is stored at the other end, to its place if that is a stream. */
  send(frame: Buffer): Promise<number | undefined>;
  /** Only a server's stream has one. */
  extent?(): Promise<StreamExtent>;
  /** Rejects, with the reason, when the connection ends. */
  lost: Promise<never>;
  close(): void;
}

/** The places of the frames that a stream still has. In an empty one, `first` is after `last`. */
export interface StreamExtent {
  first: number;
  last: number;
  retention: Retention;
}

/** The connection works, but the server will not store the frame. */
export class FrameRefused extends Error {}
