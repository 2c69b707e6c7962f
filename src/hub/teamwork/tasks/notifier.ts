import { TASK_THREAD } from '../../../api/message-origins.ts';
import { isRemote } from '../../../api/records/links.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { Task } from '../../../api/records/tasks.ts';
import { formatDateAndTime } from '../../../lib/text/phrases.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { TaskEligibility } from './eligibility.ts';
import { holderOf, type StoredTask, type TaskTable } from './table.ts';

export interface Actor {
  name: string;
  /** The chain that the actor is in, so that agents cannot wake each other without limit through tasks. */
  chain?: string;
}

/** Sends agents messages about their tasks, but never about a change that they made themselves. */
export class TaskNotifier {
  constructor(
    private readonly table: TaskTable,
    private readonly eligibility: TaskEligibility,
    private readonly mailer: Mailer,
  ) {}

  /**
   * Wakes one agent for each ready task of which nobody has been notified. `previousHolder` has just lost a task, and
   * so is chosen last.
   */
  notifyOfReadyTasks(actor: Actor, previousHolder?: string | null): void {
    const tasks = this.table.unfinished();
    for (const task of tasks) {
      if (task.blockedBy.length > 0) {
        if (task.told !== null) this.table.update(task, { told: null });
        continue;
      }
      const name = task.told === null ? this.#chooseAgent(task, tasks, [actor.name, previousHolder]) : undefined;
      if (name === undefined) continue;
      task.told = name;
      this.table.update(task, { told: name });
      this.table.emit('task.ready', task, name);
      if (name !== previousHolder || name === task.assignee) this.notify(actor, name, readyText(task));
    }
  }

  notify(actor: Actor, name: string | null, text: string): void {
    // A remote agent is notified by its own hub, which has a copy of the task.
    if (isRemote(name)) return;
    if (name === null || name === actor.name || name === HUMAN || !this.eligibility.isPresent(name)) return;
    this.mailer.sendFromColab([name], text, { thread: TASK_THREAD, ...(actor.chain && { chain: actor.chain }) });
  }

  #chooseAgent(task: Task, tasks: StoredTask[], lastResorts: unknown[]): string | undefined {
    const named = task.claimant ?? task.assignee;
    if (named !== null && this.eligibility.isPresent(named)) return named;
    if (task.role === null) return undefined;
    const load = (name: string): number => tasks.filter((each) => holderOf(each) === name).length;
    const isLastResort = (name: string): number => Number(lastResorts.includes(name));
    const busy = (name: string): number => Number(!this.eligibility.isIdle(name));
    return this.eligibility
      .agentsWithRole(task.role)
      .sort((a, b) => isLastResort(a) - isLastResort(b) || load(a) - load(b) || busy(a) - busy(b))[0];
  }
}

function readyText({ ref, title, description, priority, dueAt, dependsOn, claimant, createdBy }: Task): string {
  const facts = [
    `from ${createdBy}`,
    priority !== 'normal' && `${priority} priority`,
    dueAt && `due ${formatDateAndTime(dueAt)}`,
  ];
  return [
    `${ref} is ready for you (${facts.filter(Boolean).join(', ')}): ${title}`,
    description,
    dependsOn.length > 0 && `It no longer waits for ${dependsOn.join(', ')}.`,
    `${claimant ? 'Go on with it' : 'Claim it with update_task, do it'}, then mark it done with update_task.`,
  ]
    .filter(Boolean)
    .join('\n');
}
