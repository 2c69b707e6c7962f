import type { OperationName } from '../../../api/operations/index.ts';
import { ByteBudget, LazyList, Page, type PageRequest } from '../../../api/protocol/paging.ts';
import { ColabError } from '../../../lib/errors.ts';

const PART_BYTES = 1024 * 1024;

/** These operations list the newest `limit`, oldest first, so their pages run back from the end. */
const NEWEST_FIRST_OPERATIONS: string[] = [
  'mail.list',
  'events.list',
  'approvals.audit',
  'diffs.list',
  'flows.list',
] satisfies OperationName[];

type List = unknown[] | LazyList<unknown>;

export function isList(result: unknown): result is List {
  return Array.isArray(result) || result instanceof LazyList;
}

/** The whole list, a megabyte at a time. The last part is returned, and the others are yielded. */
export function* partsOf(list: List): Generator<unknown[], unknown[]> {
  let [part, budget]: [unknown[], ByteBudget] = [[], new ByteBudget(PART_BYTES)];
  for (const item of list) {
    while (!budget.trySpendOn(item)) {
      yield part;
      [part, budget] = [[], new ByteBudget(PART_BYTES)];
    }
    part.push(item);
  }
  return part;
}

export function pageOf(op: string, list: List, { bytes, after }: PageRequest): Page<unknown> {
  const { keys, load } = Array.isArray(list) ? new LazyList(keysOf(list), (index) => list[index]) : list;
  const step = NEWEST_FIRST_OPERATIONS.includes(op) ? -1 : 1;
  if (after !== undefined && !keys.includes(after))
    throw new ColabError('The list has changed since its last page was read. Read it again from the start.');
  let index = after !== undefined ? keys.indexOf(after) + step : step > 0 ? 0 : keys.length - 1;
  const [items, budget]: [unknown[], ByteBudget] = [[], new ByteBudget(bytes)];
  for (; index >= 0 && index < keys.length; index += step) {
    const item = load(index);
    if (item === undefined) continue;
    if (!budget.trySpendOn(item)) break;
    items.push(item);
  }
  const more = step > 0 ? keys.length - index : index + 1;
  return new Page(step > 0 ? items : items.reverse(), more, more > 0 ? keys[index - step] : undefined);
}

/**
 * The cursor of each item: its id, which stays valid while others come and go, or its index if the ids are not unique.
 */
function keysOf(items: unknown[]): string[] {
  const ids = items.map((item) => {
    const { id, key, name }: Record<string, unknown> = Object(item);
    return id ?? key ?? name;
  });
  const isUnique = new Set(ids).size === ids.length && !ids.includes(undefined);
  return ids.map((id, index) => String(isUnique ? id : index));
}
