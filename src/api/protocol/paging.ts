/** Asks for as many items of a list as fit in `bytes` of JSON, and always for at least one. */
export interface PageRequest {
  bytes: number;
  /** The `next` of the page before. */
  after?: string;
}

/** Part of a list, in the list's own order. The first page of a history holds its newest items. */
export class Page<Item> {
  constructor(
    readonly items: Item[],
    /** How many items were left out. */
    readonly more: number,
    readonly next?: string,
  ) {}
}

/** A list whose items are loaded one at a time, as they are sent. `load` returns undefined for a deleted item. */
export class LazyList<Item> {
  constructor(
    readonly keys: string[],
    readonly load: (index: number) => Item | undefined,
  ) {}

  *[Symbol.iterator](): Generator<Item> {
    for (const index of this.keys.keys()) {
      const item = this.load(index);
      if (item !== undefined) yield item;
    }
  }
}

export type ItemOf<List> = List extends Array<infer Item> ? Item : never;

/** Counts items against a size in bytes of JSON. The first always fits, so that every page makes progress. */
export class ByteBudget {
  #used = 0;

  constructor(private readonly bytes: number) {}

  hasRoomFor(size: number): boolean {
    return this.#used === 0 || this.#used + size <= this.bytes;
  }

  spend(size: number): void {
    this.#used += size;
  }

  /** Spends the item's size if there is room for it. */
  trySpendOn(item: unknown): boolean {
    const size = jsonBytesOf(item);
    const fits = this.hasRoomFor(size);
    if (fits) this.spend(size);
    return fits;
  }
}

/** An item's size as JSON, with the comma that follows it in a list. */
export function jsonBytesOf(item: unknown): number {
  return Buffer.byteLength(JSON.stringify(item)) + 1;
}

/** The first items that fit in `bytes` of JSON. */
export function firstThatFit<Item>(items: Item[], bytes: number): Item[] {
  const budget = new ByteBudget(bytes);
  const end = items.findIndex((item) => !budget.trySpendOn(item));
  return end < 0 ? items : items.slice(0, end);
}
