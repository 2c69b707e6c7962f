import type * as z from 'zod';
import type { HubEvent } from '../events.ts';
import type { ItemOf, LazyList, Page } from '../protocol/paging.ts';
import type { PaneFrame } from '../terminal/frames.ts';
import { agentOperations } from './agents.ts';
import type { Operation } from './define.ts';
import { diffOperations } from './diffs.ts';
import { gateOperations } from './gate.ts';
import { healthOperations } from './health.ts';
import { hubOperations } from './hub.ts';
import { linkOperations } from './links.ts';
import { mailOperations } from './mail.ts';
import { memoryOperations } from './memory.ts';
import { reservationOperations } from './reservations.ts';
import { taskOperations } from './tasks.ts';
import { teamworkOperations } from './teamwork.ts';

/** Everything that can be asked of the hub. Clients import only the types of this file. */
export const OPERATIONS = {
  ...hubOperations,
  ...agentOperations,
  ...mailOperations,
  ...gateOperations,
  ...reservationOperations,
  ...diffOperations,
  ...healthOperations,
  ...teamworkOperations,
  ...taskOperations,
  ...memoryOperations,
  ...linkOperations,
};

type Table = typeof OPERATIONS;
export type OperationName = keyof Table;
export type InputOf<Name extends OperationName> = z.input<Table[Name]['input']>;
export type ParsedInputOf<Name extends OperationName> = z.output<Table[Name]['input']>;
export type OutputOf<Name extends OperationName> =
  Table[Name] extends Operation<z.ZodType, infer Output> ? Output : never;

export type ListName = { [Name in OperationName]: OutputOf<Name> extends unknown[] ? Name : never }[OperationName];

export interface Caller {
  kind: 'operator' | 'hosted' | 'outside';
  name: string;
}

/** The connection that a call came over. */
export interface CallerConnection {
  caller: Caller;
  /** Aborts when the connection closes. */
  closed: AbortSignal;
  /** The client has not yet read what it was sent. */
  readonly behind: boolean;
  push(frame: { event: HubEvent } | { frame: PaneFrame }): void;
}

export interface CallContext {
  caller: Caller;
  peer: CallerConnection;
  /** Aborts when the caller gives up. */
  signal: AbortSignal;
  /** The size of the page that the caller asked for, if it did. */
  pageBytes?: number;
}

/** A handler may give a list lazily, or give the page itself if reading consumes the items, as with the inbox. */
type Result<Output> = Output | LazyList<ItemOf<Output>> | Page<ItemOf<Output>>;

export type Handler<Name extends OperationName> = (
  input: ParsedInputOf<Name>,
  call: CallContext,
) => Result<OutputOf<Name>> | Promise<Result<OutputOf<Name>>>;

export type Handlers = { [Name in OperationName]: Handler<Name> };

/** The handlers of the operations under some prefixes, such as `'mail'`. */
export type HandlersOf<Prefix extends string> = Pick<Handlers, Extract<OperationName, `${Prefix}.${string}`>>;
