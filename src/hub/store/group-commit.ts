interface Transactor {
  transaction<Result>(change: () => Result): Result;
}

interface PendingChange {
  /** Makes the change, and returns a function that reports its result, to be called once the change is on disk. */
  run(): () => void;
  reject(error: unknown): void;
}

/** Commits several changes with one sync to disk. Each can fail alone, and none is reported done before that sync. */
export class GroupCommit {
  readonly #pending: PendingChange[] = [];

  constructor(
    private readonly store: Transactor,
    private readonly isInTransaction: () => boolean,
  ) {}

  add<Result>(change: () => Result): Promise<Result> {
    if (this.#pending.length === 0) setImmediate(() => this.commit());
    return new Promise((resolve, reject) => {
      const run = (): (() => void) => {
        const result = this.store.transaction(change);
        return () => resolve(result);
      };
      this.#pending.push({ run, reject });
    });
  }

  commit(): void {
    const group = this.#pending.splice(0);
    if (group.length === 0) return;
    try {
      for (const report of this.store.transaction(() => group.map((each) => this.#applyAlone(each)))) report();
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
  }

  #applyAlone({ run, reject }: PendingChange): () => void {
    try {
      return run();
    } catch (error) {
      // On a full disk SQLite rolls back the whole transaction.
      if (!this.isInTransaction()) throw error;
      return () => reject(error);
    }
  }
}
