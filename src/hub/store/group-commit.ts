interface Transactor {
  transaction<Result>(change: () => Result): Result;
}

interface Waiting {
  /** Makes the change, and returns how to report that once it is on disk. */
  run(): () => void;
  reject(error: unknown): void;
}

/** Commits several changes at once. Each fails alone, and none is reported done before it is synced. */
export class GroupCommit {
  readonly #waiting: Waiting[] = [];

  constructor(
    private readonly store: Transactor,
    private readonly isOpen: () => boolean,
  ) {}

  add<Result>(change: () => Result): Promise<Result> {
    if (this.#waiting.length === 0) setImmediate(() => this.commit());
    return new Promise((resolve, reject) => {
      const run = (): (() => void) => {
        const result = this.store.transaction(change);
        return () => resolve(result);
      };
      this.#waiting.push({ run, reject });
    });
  }

  commit(): void {
    const group = this.#waiting.splice(0);
    if (group.length === 0) return;
    try {
      for (const report of this.store.transaction(() => group.map((each) => this.#attempt(each)))) report();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  #attempt({ run, reject }: Waiting): () => void {
    try {
      return run();
    } catch (error) {
      // On a full disk SQLite rolls back the whole transaction.
      if (!this.isOpen()) throw error;
      return () => reject(error);
    }
  }
}
