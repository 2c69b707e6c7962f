import { setTimeout as sleep } from 'node:timers/promises';
import type { HubEvent } from '../../api/events.ts';
import { ColabError } from '../../lib/errors.ts';
import { readChat } from './chat-updates.ts';
import { clamp } from './drawing/rect.ts';
import type { App } from './model.ts';
import type { Query } from './queries.ts';
import { Retries } from './retries.ts';
import type { State } from './state.ts';
import { themeOf } from './theme.ts';

const MIN_PAUSE_MS = 30;
const MAX_PAUSE_MS = 300;

/** A part of the state that is read from the hub, again whenever one of its events comes. */
export interface Source {
  /** The prefixes of event types, such as `agent.`. */
  on: string[];
  /** `events` is undefined when everything must be read. */
  read(app: App, events: HubEvent[] | undefined): Promise<Partial<State>>;
}

const SOURCES: Source[] = [
  {
    on: ['agent.'],
    async read({ client: { call } }) {
      const [agents, lastRecipients] = await Promise.all([call('agents.list', {}), call('mail.lastRecipients', {})]);
      return { agents, lastRecipients };
    },
  },
  { on: ['approval.'], read: async ({ client }) => ({ approvals: await client.call('approvals.list', {}) }) },
  {
    on: ['settings.'],
    async read(app) {
      const preferences = await app.client.call('settings.get', {});
      return { preferences, theme: themeOf(preferences, app.state.hasLightBackground) };
    },
  },
  { on: ['message.', 'delivery.', 'agent.', 'hub.', 'session.'], read: readChat },
];

type Part = Source | Query;

/** What one reading adds to the state. */
type Outcome = { change: Partial<State> } | { answer: [Query, { argument: string; value: unknown }] };

/** Keeps the state as the hub has it. A burst of events costs one reading, and one drawing. */
export class HubSync {
  readonly #watchers: Array<{ query: Query; argument: string }>;
  /** The argument that each query was last read for. */
  readonly #lastArguments = new Map<Query, string | undefined>();
  /** The batch that holds each part's latest reading, until that is stored. */
  readonly #pendingBatches = new Map<Part, object>();
  readonly #retries = new Retries<Part>((part) => this.app.attempt(() => this.#read([part], undefined)));
  #events: HubEvent[] = [];
  #reading = false;

  constructor(
    private readonly app: App,
    backgroundQueries: Query[],
  ) {
    this.#watchers = backgroundQueries.map((query) => ({ query, argument: '' }));
  }

  async start(): Promise<void> {
    const { connection, call } = this.app.client;
    connection.onEvent = (event) => {
      this.#events.push(event);
      this.app.attempt(() => this.#readAfterEvents());
    };
    await call('events.subscribe', {});
    await this.#read([...this.#queries, ...SOURCES], undefined);
  }

  /** Keeps the query's answer current for this argument, until the returned function is called. */
  watch(query: Query, argument: string): () => void {
    const watcher = { query, argument };
    // One render may drop a watcher and add an equal one, so the queries are compared once that render is over.
    const readSoon = (): void => queueMicrotask(() => this.#readChangedQueries());
    this.#watchers.push(watcher);
    readSoon();
    return () => {
      this.#watchers.splice(this.#watchers.indexOf(watcher), 1);
      readSoon();
    };
  }

  /** Whether an answer on show is from an earlier visit to the screen, and about to be replaced. */
  get isRefreshing(): boolean {
    return this.#watchers.some(({ query }) => this.app.state.answers.get(query)?.outdated);
  }

  get #queries(): Query[] {
    return [...new Set([...this.#watchers.map(({ query }) => query), ...this.#lastArguments.keys()])];
  }

  #argumentOf(query: Query): string | undefined {
    return this.#watchers.findLast((watcher) => watcher.query === query)?.argument;
  }

  #readChangedQueries(): void {
    const changed = this.#queries.filter((query) => this.#argumentOf(query) !== this.#lastArguments.get(query));
    for (const query of changed) this.#retries.forget(query);
    if (changed.length > 0) this.app.attempt(() => this.#read(changed, undefined));
  }

  async #readAfterEvents(): Promise<void> {
    if (this.#reading) return;
    this.#reading = true;
    try {
      while (this.#events.length > 0) {
        const [startedAt, events] = [performance.now(), this.#events.splice(0)];
        await this.#read(
          [...this.#queries, ...SOURCES].filter(({ on }) =>
            events.some(({ type }) => on.some((prefix) => type.startsWith(prefix))),
          ),
          events,
        );
        // This timer fires after the frame is drawn, so the pause grows with the cost of drawing and leaves time for keys.
        await sleep(0);
        await sleep(clamp(3 * (performance.now() - startedAt), MIN_PAUSE_MS, MAX_PAUSE_MS));
      }
    } finally {
      this.#reading = false;
    }
  }

  /** Stores all that could be read. A part that fails is reported once, and tried again alone. */
  async #read(parts: Part[], events: HubEvent[] | undefined): Promise<void> {
    const batch = {};
    const readings = parts.map(async (part) => {
      // A part can be brought up to date from events only if it has missed none of them.
      const hasMissedNone = !this.#pendingBatches.has(part) && !this.#retries.isFailing(part);
      this.#pendingBatches.set(part, batch);
      return this.#readPart(part, hasMissedNone ? events : undefined);
    });
    const settled = await Promise.allSettled(readings);
    const outcomes: Outcome[] = [];
    for (const [index, part] of parts.entries()) {
      const result = settled[index];
      if (!result || this.#pendingBatches.get(part) !== batch) continue;
      this.#pendingBatches.delete(part);
      if (result.status === 'rejected') this.#retryLater(part, result.reason);
      else {
        this.#retries.forget(part);
        outcomes.push(result.value);
      }
    }
    this.#store(outcomes);
  }

  async #readPart(part: Part, events: HubEvent[] | undefined): Promise<Outcome> {
    if (!('latest' in part)) return { change: await part.read(this.app, events) };
    const { state, client } = this.app;
    const [argument, last] = [this.#argumentOf(part), state.answers.get(part)];
    this.#lastArguments.set(part, argument);
    if (argument === undefined) return { change: {} };
    const since = events && last?.argument === argument && !last.outdated ? { value: last.value, events } : undefined;
    const page = client.connection.page.bind(client.connection);
    return { answer: [part, { argument, value: await part.read(client.call, argument, { page, since }) }] };
  }

  #retryLater(part: Part, error: unknown): void {
    // Everything is read again once the hub is back.
    if (error instanceof ColabError && error.code === 'no-hub') return;
    if (!this.#retries.isFailing(part)) this.app.attempt(() => Promise.reject(error));
    this.#retries.recordFailure(part);
  }

  #store(outcomes: Outcome[]): void {
    const changes = outcomes.flatMap((outcome) => ('change' in outcome ? outcome.change : []));
    const current = outcomes.flatMap((outcome) => ('answer' in outcome ? [outcome.answer] : []));
    const earlier = [...this.app.state.answers].map(
      ([query, answer]) =>
        [query, this.#lastArguments.get(query) === undefined ? { ...answer, outdated: true } : answer] as const,
    );
    this.app.set({ ...Object.assign({}, ...changes), answers: new Map([...earlier, ...current]), now: Date.now() });
  }
}
