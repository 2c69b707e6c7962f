import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { ColabError } from '../../../lib/errors.ts';
import { parseMoment } from '../../../lib/text/time.ts';
import { refuseCycle } from './dependencies.ts';
import type { TaskEligibility } from './eligibility.ts';
import type { StoredTask, TaskChange, TaskTable } from './table.ts';

export type TaskFields = Omit<ParsedInputOf<'tasks.edit'>, 'id'>;

/** Checks and stores the fields that were given. Assigning a claimed task to another agent ends the claim. */
export function applyFields(
  table: TaskTable,
  eligibility: TaskEligibility,
  task: StoredTask,
  fields: TaskFields,
): void {
  const { title, priority } = fields;
  const description = fields.description === 'none' ? '' : fields.description;
  const assignee = parseClearable(fields.assignee, (name) => eligibility.resolveAssignee(name));
  const role = parseClearable(fields.role, String);
  const change: TaskChange = {
    title,
    description,
    priority,
    assignee,
    role,
    dueAt: parseClearable(fields.due, parseDue),
  };
  const isReassigned =
    (assignee !== undefined && assignee !== task.assignee) || (role !== undefined && role !== task.role);
  if (task.status === 'open' && isReassigned) change.told = null;
  if (task.status === 'claimed' && assignee && assignee !== task.claimant) Object.assign(change, UNCLAIMED);
  table.update(task, change);
  const dependencies = resolveDependencies(table, fields);
  if (!dependencies) return;
  refuseCycle(table, task, dependencies);
  table.setDependencies(task, dependencies);
}

export function resolveDependencies(table: TaskTable, { dependsOn }: TaskFields): StoredTask[] | undefined {
  return dependsOn?.filter((name) => name !== 'none').map((name) => table.get(name));
}

export const UNCLAIMED: TaskChange = { status: 'open', claimant: null, told: null };

function parseClearable(text: string | undefined, read: (text: string) => string): string | null | undefined {
  if (text === undefined) return undefined;
  return text === '' || text === 'none' ? null : read(text);
}

export function parseDue(text: string): string {
  const due = parseMoment(text, new Date(), '23:59:59');
  if (due) return due.toISOString();
  throw new ColabError(
    `due must be a time such as 2h, 14:30, 2030-01-31 or "2030-01-31 14:00", got "${text}".`,
    'usage',
  );
}
