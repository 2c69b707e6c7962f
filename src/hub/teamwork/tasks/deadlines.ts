import type { Need } from '../../../api/records/hub.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import { Alarm } from '../../../lib/system/alarm.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { holderOf, overdueAt, staleAt, type TaskTable } from './table.ts';

/** Emits an event at the moment that a task becomes overdue or stale. */
export class Deadlines {
  readonly #alarm = new Alarm(() => this.check());
  #checkedAt = Date.now();

  constructor(private readonly table: TaskTable) {}

  needs(): Need[] {
    return this.table
      .unfinished()
      .filter(({ overdue, stale }) => overdue || stale)
      .map((task) => ({
        kind: 'task',
        id: task.id,
        agent: holderOf(task) ?? HUMAN,
        text: `${task.ref} is ${task.overdue ? 'overdue' : 'stale'}: ${excerpt(task.title)}`,
      }));
  }

  /**
   * Emits an event for each deadline that has passed since the last check, and sets the alarm for the next deadline.
   */
  check(): void {
    const [since, now] = [this.#checkedAt, Date.now()];
    this.#checkedAt = now;
    let next = Infinity;
    for (const task of this.table.unfinished()) {
      for (const [type, at] of [
        ['task.overdue', overdueAt(task)],
        ['task.stale', staleAt(task)],
      ] as const) {
        if (at > now) next = Math.min(next, at);
        else if (at > since) this.table.emit(type, task, holderOf(task) ?? HUMAN);
      }
    }
    this.#alarm.set(next < Infinity ? next : undefined);
  }

  stop(): void {
    this.#alarm.set(undefined);
  }
}
