import type { Task } from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { TaskTable } from './table.ts';

/** Refuses, naming the cycle, if one of `needed` already waits for `task`. */
export function refuseCycle(table: TaskTable, task: Task, needed: Task[]): void {
  const reachedFrom = new Map(needed.map(({ ref }) => [ref, task.ref]));
  // A Map's iterator also visits what is added on the way.
  for (const ref of reachedFrom.keys()) {
    if (ref === task.ref) throw new ColabError(`That would make a cycle: ${cyclePath(ref, reachedFrom).join(' → ')}.`);
    for (const next of table.get(ref).dependsOn) if (!reachedFrom.has(next)) reachedFrom.set(next, ref);
  }
}

function cyclePath(start: string, reachedFrom: Map<string, string>): string[] {
  const path = [start];
  for (let ref = reachedFrom.get(start); ref && ref !== start; ref = reachedFrom.get(ref)) path.push(ref);
  return [...path, start].reverse();
}
