import type { HubEvent } from '../../api/events.ts';
import type { Client } from '../common/connect.ts';
import type { Connection } from '../common/connection.ts';
import type { State } from './state.ts';

/** Something that a screen shows, read from the hub again whenever it may have changed. */
export interface Query<Value = unknown> {
  /** The starts of the event types that change it, such as `agent.`. */
  on: string[];
  /** What to read it for. It is read again when this changes, and not at all while it is undefined. */
  argument(state: State): string | undefined;
  read(call: Client['call'], argument: string, reading: Reading<Value>): Promise<Value>;
  /** Undefined until it has been read for the present argument. */
  of(state: State): Value | undefined;
  /** What was last read, for whatever argument: a list stays on show while its filter is typed. */
  latest(state: State): Value | undefined;
}

export interface Reading<Value> {
  page: Connection['page'];
  /** The last answer and all that has happened since, where a query can be brought up to date from those. */
  since?: { value: Value; events: HubEvent[] };
}

/** An answer has `lapsed` once its query is no longer read, as when its screen is left. */
export type Answers = ReadonlyMap<Query, { argument: string; value: unknown; lapsed?: boolean }>;

export function query<Value>(
  on: string[],
  read: Query<Value>['read'],
  argument: Query['argument'] = () => '',
): Query<Value> {
  const self: Query<Value> = {
    on,
    read,
    argument,
    latest: (state) => state.answers.get(self)?.value as Value | undefined,
    of: (state) => (state.answers.get(self)?.argument === argument(state) ? self.latest(state) : undefined),
  };
  return self;
}

export function whileOn(screen: string, argument: Query['argument'] = () => ''): Query['argument'] {
  return (state) => (state.screen === screen ? argument(state) : undefined);
}

export function isStale(on: string[], events: HubEvent[]): boolean {
  return events.some(({ type }) => on.some((start) => type.startsWith(start)));
}

/** Whether what shows is from an earlier visit, and about to be replaced. */
export function awaitsRefresh(queries: Query[], state: State): boolean {
  return queries.some((each) => state.answers.get(each)?.lapsed && each.argument(state) !== undefined);
}
