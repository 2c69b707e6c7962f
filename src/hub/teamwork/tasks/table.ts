import { EventEmitter } from 'node:events';
import { HUMAN } from '../../../api/records/mail.ts';
import {
  isFinished,
  type Task,
  type TaskComment,
  type TaskDetail,
  type TaskEvents,
  type TaskState,
} from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import { newId, now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

const STALE_AFTER_MS = 30 * 60_000;

export interface StoredTask extends Task {
  status: 'open' | 'claimed' | 'done' | 'cancelled';
  /** Who has been notified that the task is ready, or has claimed it. The field has the name of its column. */
  told: string | null;
}

export type TaskChange = Partial<
  Pick<
    StoredTask,
    'title' | 'description' | 'status' | 'priority' | 'assignee' | 'role' | 'claimant' | 'told' | 'dueAt'
  >
>;
type Row = Omit<StoredTask, 'state' | 'dependsOn' | 'blockedBy' | 'overdue' | 'stale'> & {
  dependsOn: string;
  blockedBy: string;
};

const UNFINISHED = "status IN ('open', 'claimed')";
const DEPENDENCY_REFS = `SELECT json_group_array('task-' || n.seq ORDER BY n.seq)
  FROM task_dependencies d JOIN tasks n ON n.id = d.needs WHERE d.task = t.id`;
const SELECT = `SELECT id, 'task-' || seq AS ref, title, description, status, priority, assignee, role, claimant, told,
  due_at AS dueAt, created_by AS createdBy, created_at AS createdAt, updated_at AS updatedAt,
  (${DEPENDENCY_REFS}) AS dependsOn, (${DEPENDENCY_REFS} AND n.${UNFINISHED}) AS blockedBy FROM tasks t`;
const URGENCY_ORDER = `CASE priority WHEN 'urgent' THEN 0 WHEN 'high' THEN 1 WHEN 'normal' THEN 2 ELSE 3 END,
  due_at NULLS LAST, seq`;

/** Emitted inside the transaction that makes the change. */
interface TaskTableEvents {
  updated: [before: StoredTask, after: StoredTask];
  commented: [task: StoredTask, author: string, body: string];
}

/** The tables of tasks, their dependencies and their comments. `Tasks` has the rules for changing them. */
export class TaskTable {
  readonly changes = new EventEmitter<TaskTableEvents>();

  constructor(private readonly store: Store) {}

  /** The unfinished tasks, the most urgent first. */
  unfinished(): StoredTask[] {
    return this.#select(`WHERE ${UNFINISHED} ORDER BY ${URGENCY_ORDER}`);
  }

  finished(): StoredTask[] {
    return this.#select(`WHERE NOT ${UNFINISHED} ORDER BY updated_at DESC`);
  }

  get(name: string): StoredTask {
    const number = /^(?:task-|#)?(\d{1,9})$/.exec(name)?.[1];
    const [task] = number ? this.#select('WHERE seq = ?', Number(number)) : this.#select('WHERE id = ?', name);
    if (!task) throw new ColabError(`There is no task "${name}". Tasks have ids such as task-1.`);
    return task;
  }

  find(id: string): StoredTask | undefined {
    return this.#select('WHERE id = ?', id)[0];
  }

  detail(name: string): TaskDetail {
    const task = toPublicTask(this.get(name));
    const sql = 'SELECT author, body, at FROM task_comments WHERE task = ? ORDER BY seq';
    return { ...task, comments: this.store.all<TaskComment>(sql, task.id) };
  }

  insert(title: string, creator: string, id: string = newId()): StoredTask {
    const at = now();
    const sql = 'INSERT INTO tasks (id, title, created_by, created_at, updated_at) VALUES (?, ?, ?, ?, ?)';
    this.store.run(sql, id, title, creator, at, at);
    return this.get(id);
  }

  /** A field that is undefined stays as it is. */
  update({ id }: Task, change: TaskChange): void {
    const before = this.get(id);
    const given = Object.entries(change).filter(([, value]) => value !== undefined);
    this.store.run(
      `UPDATE tasks SET title = @title, description = @description, status = @status, priority = @priority,
        assignee = @assignee, role = @role, claimant = @claimant, told = @told, due_at = @dueAt, updated_at = @updatedAt
        WHERE id = @id`,
      { ...before, ...Object.fromEntries(given), updatedAt: now() },
    );
    this.changes.emit('updated', before, this.get(id));
  }

  setDependencies(task: Task, dependencies: Task[]): void {
    this.store.run('DELETE FROM task_dependencies WHERE task = ?', task.id);
    for (const { id } of dependencies)
      this.store.run('INSERT OR IGNORE INTO task_dependencies VALUES (?, ?)', task.id, id);
  }

  comment(task: Task, author: string, body: string): void {
    const sql = 'INSERT INTO task_comments (id, task, author, body, at) VALUES (?, ?, ?, ?, ?)';
    this.store.run(sql, newId(), task.id, author, body, now());
    this.update(task, {});
    this.changes.emit('commented', this.get(task.id), author, body);
  }

  emit(type: keyof TaskEvents, { id, ref, title }: Task, agent: string): void {
    this.store.emit(type, { task: id, ref, title, agent });
  }

  #select(clauses: string, ...parameters: unknown[]): StoredTask[] {
    return this.store.all<Row>(`${SELECT} ${clauses}`, ...parameters).map((row) => {
      const lists = { dependsOn: JSON.parse(row.dependsOn), blockedBy: JSON.parse(row.blockedBy) };
      const task: StoredTask = { ...row, ...lists, state: stateOf(row, lists.blockedBy), overdue: false, stale: false };
      return { ...task, overdue: overdueAt(task) <= Date.now(), stale: staleAt(task) <= Date.now() };
    });
  }
}

/** The task as clients see it, without the fields that only the hub needs. */
export function toPublicTask({ status: _status, told: _told, ...task }: StoredTask): Task {
  return task;
}

function stateOf({ status }: Row, blockedBy: string[]): TaskState {
  if (status === 'done' || status === 'cancelled') return status;
  return blockedBy.length > 0 ? 'blocked' : status === 'open' ? 'ready' : status;
}

/** When the task becomes overdue, or Infinity if it never will. */
export function overdueAt(task: Task): number {
  return task.dueAt === null || isFinished(task) ? Infinity : Date.parse(task.dueAt);
}

/** When the task becomes stale, or Infinity if no agent could be working on it. */
export function staleAt(task: StoredTask): number {
  const holder = task.claimant ?? task.told;
  if (holder === null || holder === HUMAN || isFinished(task) || task.blockedBy.length > 0) return Infinity;
  return Date.parse(task.updatedAt) + STALE_AFTER_MS;
}

/**
 * Whose task this is at present: the claimant's, or else the assignee's, or else that of the agent that was notified.
 */
export function holderOf(task: StoredTask): string | null {
  return task.claimant ?? task.assignee ?? task.told;
}
