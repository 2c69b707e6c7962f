import type { HubEvent } from '../../api/events.ts';
import type { Client } from '../common/connect.ts';
import type { Connection } from '../common/connection.ts';
import type { State } from './state.ts';

/** Data that is read from the hub again whenever it may have changed. It holds the answer for one argument at a time. */
export interface Query<Value = unknown> {
  /** The prefixes of the event types that change the answer, such as `agent.`. */
  on: string[];
  read(call: Client['call'], argument: string, context: ReadContext<Value>): Promise<Value>;
  /** The stored answer, if it was read for this argument. A component calls `useQuery` instead. */
  of(state: State, argument?: string | null): Value | undefined;
  /** The stored answer, whatever argument it was read for. */
  latest(state: State): Value | undefined;
}

export interface ReadContext<Value> {
  page: Connection['page'];
  /** The last answer and every event since, for a query that can bring its answer up to date from those. */
  since?: { value: Value; events: HubEvent[] };
}

/** An answer is `outdated` once nothing watches its query, as when its screen is left. */
export type Answers = ReadonlyMap<Query, { argument: string; value: unknown; outdated?: boolean }>;

export function query<Value>(on: string[], read: Query<Value>['read']): Query<Value> {
  const self: Query<Value> = {
    on,
    read,
    latest: (state) => state.answers.get(self)?.value as Value | undefined,
    of: (state, argument = '') => (state.answers.get(self)?.argument === argument ? self.latest(state) : undefined),
  };
  return self;
}
