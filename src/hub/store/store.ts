import type Database from 'better-sqlite3';
import memoize, { memoizeClear } from 'memoize';
import type { EventData, EventType, HubEvent } from '../../api/events.ts';
import { logFault } from '../../lib/system/log.ts';
import { GroupCommit } from './group-commit.ts';
import { newId, now } from './ids.ts';

type Listener = (event: HubEvent) => void;

/** Runs a commit, and throws unless the commit has reached the file that the next hub will open. */
export type CommitWrapper = <Result>(commit: () => Result) => Result;

/** The database and its event log. Features keep their own SQL. */
export class Store {
  #wrapCommit: CommitWrapper = (commit) => commit();
  #database: Database.Database;
  readonly #prepare = memoize((sql: string): Database.Statement => this.#database.prepare(sql));
  readonly #listeners = new Set<Listener>();
  readonly #unpublished: HubEvent[] = [];
  #runInTransaction: (change: () => unknown) => unknown;
  readonly #groupCommit = new GroupCommit(this, () => this.#database.inTransaction);
  #isPublishing = false;

  constructor(database: Database.Database) {
    this.#database = database;
    this.#runInTransaction = transactionRunnerOf(database);
  }

  /** For copying the store. Features go through the methods below. */
  get database(): Database.Database {
    return this.#database;
  }

  /** Makes every later commit run inside `wrapper`. */
  wrapCommits(wrapper: CommitWrapper): void {
    this.#wrapCommit = wrapper;
  }

  /** Continues with a connection to a copy of the store, and closes the old connection. */
  switchTo(database: Database.Database): void {
    const old = this.#database;
    this.#database = database;
    this.#runInTransaction = transactionRunnerOf(database);
    memoizeClear(this.#prepare);
    old.close();
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.#execute(sql, (statement) => statement.all(...parameters)) as Row[];
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.#execute(sql, (statement) => statement.get(...parameters)) as Row | undefined;
  }

  run(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.#execute(sql, (statement) => statement.run(...parameters));
  }

  /** Runs `change` in one transaction. Listeners get its events only once it is committed. */
  transaction<Result>(change: () => Result): Result {
    const eventsBefore = this.#unpublished.length;
    try {
      const run = (): Result => this.#runInTransaction(change) as Result;
      return this.#database.inTransaction ? run() : this.#wrapCommit(run);
    } catch (error) {
      this.#unpublished.length = eventsBefore;
      throw error;
    } finally {
      this.#publish();
    }
  }

  /** Like `transaction`, but shares one sync to disk with the others that come in this turn of the event loop. */
  groupedTransaction<Result>(change: () => Result): Promise<Result> {
    return this.#groupCommit.add(change);
  }

  /** Appends an event to the log. Listeners get it once it is committed. */
  emit<Type extends EventType>(type: Type, data: EventData[Type]): void {
    const [id, at] = [newId(), now()];
    const sql = 'INSERT INTO events (id, at, type, data) VALUES (?, ?, ?, ?)';
    const seq = Number(this.run(sql, id, at, type, JSON.stringify(data)).lastInsertRowid);
    this.#unpublished.push({ seq, id, at, type, data } as HubEvent);
    this.#publish();
  }

  /** Passes an event to the listeners without keeping it in the log. */
  emitUnstored<Type extends EventType>(type: Type, data: EventData[Type]): void {
    this.#unpublished.push({ seq: 0, id: '', at: now(), type, data } as HubEvent);
    this.#publish();
  }

  /** The newest `limit` events whose type starts with one of `prefixes`, oldest first. */
  events(prefixes: string[], limit: number, agent?: string): HubEvent[] {
    type Row = Omit<HubEvent, 'data'> & { data: string };
    const sql = `SELECT * FROM events WHERE type = @type
      AND (@agent IS NULL OR @agent = coalesce(data ->> 'agent', data ->> 'from')) ORDER BY seq DESC LIMIT @limit`;
    const newestOf = (type: string): Row[] => this.all(sql, { type, limit, agent: agent ?? null });
    return this.#eventTypes()
      .filter((type) => prefixes.some((start) => type.startsWith(start)))
      .flatMap(newestOf)
      .sort((a, b) => a.seq - b.seq)
      .slice(-limit)
      .map((row) => ({ ...row, data: JSON.parse(row.data) }) as HubEvent);
  }

  /** Calls `react` after the commit of each event of these types. */
  on<Type extends EventType>(types: Type | Type[], react: (data: EventData[Type]) => void): void {
    const wanted = new Set<EventType>(Array.isArray(types) ? types : [types]);
    this.listen(({ type, data }) => wanted.has(type) && react(data as EventData[Type]));
  }

  /** Calls `listener` after the commit of every event. */
  listen(listener: Listener, until?: AbortSignal): void {
    if (until?.aborted) return;
    this.#listeners.add(listener);
    until?.addEventListener('abort', () => this.#listeners.delete(listener), { once: true });
  }

  /** Reads a value that `remember` has stored. */
  recall<Value>(key: string): Value | undefined {
    const row = this.get<{ value: string }>('SELECT value FROM state WHERE key = ?', key);
    return row && (JSON.parse(row.value) ?? undefined);
  }

  /** Stores a small value that needs no table of its own, as JSON. */
  remember(key: string, value: unknown): void {
    this.run('INSERT OR REPLACE INTO state (key, value) VALUES (?, ?)', key, JSON.stringify(value ?? null));
  }

  close(): void {
    this.#groupCommit.commit();
    this.#database.close();
  }

  // One step through the index for each type, where DISTINCT would read every row.
  #eventTypes(after = ''): string[] {
    const next = this.get<{ type: string }>('SELECT type FROM events WHERE type > ? ORDER BY type LIMIT 1', after);
    return next ? [next.type, ...this.#eventTypes(next.type)] : [];
  }

  #execute<Result>(sql: string, use: (statement: Database.Statement) => Result): Result {
    const statement = this.#prepare(sql);
    if (statement.readonly || this.#database.inTransaction) return use(statement);
    // The wrapper may switch to another connection, so the statement is looked up again.
    return this.#wrapCommit(() => use(this.#prepare(sql)));
  }

  // A listener may emit too. Publishing from a single loop keeps every listener's events in order.
  #publish(): void {
    if (this.#database.inTransaction || this.#isPublishing) return;
    this.#isPublishing = true;
    for (let event = this.#unpublished.shift(); event; event = this.#unpublished.shift()) {
      for (const listener of this.#listeners) {
        try {
          listener(event);
        } catch (error) {
          logFault(error);
        }
      }
    }
    this.#isPublishing = false;
  }
}

function transactionRunnerOf(database: Database.Database): (change: () => unknown) => unknown {
  return database.transaction((change: () => unknown) => change());
}
