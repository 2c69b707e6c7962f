import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { Need } from '../../../api/records/hub.ts';
import { COLAB, HUMAN } from '../../../api/records/mail.ts';
import { type FinishedTask, isFinished, type Task, type TaskDetail } from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Store } from '../../store/store.ts';
import { Deadlines } from './deadlines.ts';
import { TaskEligibility } from './eligibility.ts';
import { applyFields, resolveDependencies, type TaskFields, UNCLAIMED } from './fields.ts';
import { type Actor, TaskNotifier } from './notifier.ts';
import { holderOf, type StoredTask, type TaskChange, type TaskTable, toPublicTask } from './table.ts';

type TaskRequest = ParsedInputOf<'tasks.done'>;

const HUB_ACTOR: Actor = { name: COLAB };

/**
 * Creates, claims and finishes tasks. Each change is one synchronous transaction in the store's only writer, which is
 * what makes a claim atomic.
 */
export class Tasks {
  readonly #store: Store;
  readonly #table: TaskTable;
  readonly #eligibility: TaskEligibility;
  readonly #notifier: TaskNotifier;
  readonly #deadlines: Deadlines;
  #isClosed = false;
  /** Who makes the change that is under way. */
  currentActor: Actor = HUB_ACTOR;

  constructor(services: { store: Store; taskTable: TaskTable; roster: Roster; directory: Directory; mailer: Mailer }) {
    this.#store = services.store;
    this.#table = services.taskTable;
    this.#eligibility = new TaskEligibility(services.roster, services.directory);
    this.#notifier = new TaskNotifier(this.#table, this.#eligibility, services.mailer);
    this.#deadlines = new Deadlines(this.#table);
    this.reopenAbandoned();
  }

  list(name: string, show: ParsedInputOf<'tasks.list'>['show']): StoredTask[] {
    const tasks = this.#table.unfinished();
    if (show === 'all') return [...tasks, ...this.#table.finished()];
    if (show === 'mine') return tasks.filter((task) => holderOf(task) === name);
    if (show === 'unfinished') return tasks;
    return tasks.filter((task) => task.state === 'ready' && !this.#eligibility.intendedForOther(task, name));
  }

  get(id: string): TaskDetail {
    return this.#table.detail(id);
  }

  find(id: string): StoredTask | undefined {
    return this.#table.find(id);
  }

  /** Makes, or brings up to date, the copy of a task that another hub has handed over. */
  upsertRemoteTask(actor: Actor, id: string, fields: TaskChange & { title: string; assignee: string }): void {
    this.#applyChange(actor, () => {
      const known = this.#table.find(id);
      const task = known ?? this.#table.insert(fields.title, actor.name, id);
      this.#table.update(task, { ...fields, ...(isFinished(task) && UNCLAIMED) });
      this.#table.emit(known ? 'task.edited' : 'task.created', task, actor.name);
    });
  }

  create(actor: Actor, fields: TaskFields & { title: string }): TaskDetail {
    // Checks the dependencies before the task gets its number, which a mistyped dependency could name.
    resolveDependencies(this.#table, fields);
    const { id } = this.#applyChange(actor, () => {
      const task = this.#table.insert(fields.title, actor.name);
      applyFields(this.#table, this.#eligibility, task, fields);
      this.#table.emit('task.created', task, actor.name);
      return task;
    });
    return this.get(id);
  }

  edit(actor: Actor, id: string, fields: TaskFields): TaskDetail {
    const task = this.#table.get(id);
    requireOwner(task, actor, 'edit');
    this.#applyChange(actor, () => {
      applyFields(this.#table, this.#eligibility, task, fields);
      const edited = this.#table.get(id);
      this.#table.emit('task.edited', edited, actor.name);
      if (edited.claimant !== task.claimant)
        this.#notifier.notify(
          actor,
          task.claimant,
          `${actor.name} gave ${task.ref} to ${edited.assignee}. Stop work on it.`,
        );
    });
    return this.get(id);
  }

  claim(actor: Actor, id: string): TaskDetail {
    const task = this.#table.get(id);
    const obstacle = this.#eligibility.whyCannotClaim(task, actor.name);
    if (obstacle) throw new ColabError(obstacle);
    this.#applyChange(actor, () => {
      this.#table.update(task, { status: 'claimed', claimant: actor.name, told: actor.name });
      if (task.claimant === null) this.#table.emit('task.claimed', task, actor.name);
    });
    return this.get(id);
  }

  claimNext(actor: Actor): TaskDetail | null {
    const [next] = this.list(actor.name, 'ready');
    return next ? this.claim(actor, next.id) : null;
  }

  release(actor: Actor, { id, comment }: TaskRequest): TaskDetail {
    const task = this.#table.get(id);
    const holder = holderOf(task);
    if (task.status === 'open' && holder === null) throw new ColabError(`Nobody has ${task.ref}.`);
    requireOwner(task, actor, 'release');
    const change = (): void => {
      this.#table.update(task, { ...UNCLAIMED, assignee: task.assignee === holder ? null : task.assignee });
      if (comment) this.#table.comment(task, actor.name, comment);
      this.#table.emit(isFinished(task) ? 'task.reopened' : 'task.released', task, actor.name);
      if (!isFinished(task)) this.#notifier.notify(actor, holder, stopWorkText(actor, 'took back', task, comment));
    };
    this.#applyChange(actor, change, isFinished(task) ? null : holder);
    return this.get(id);
  }

  finish(actor: Actor, { id, comment }: TaskRequest, status: 'done' | 'cancelled'): FinishedTask {
    const task = this.#table.get(id);
    if (isFinished(task)) throw new ColabError(`${task.ref} is ${task.status} already.`);
    if (status === 'cancelled') requireOwner(task, actor, 'cancel');
    const obstacle = status === 'done' && actor.name !== HUMAN && this.#eligibility.whyCannotClaim(task, actor.name);
    if (obstacle) throw new ColabError(obstacle);
    this.#applyChange(actor, () => {
      this.#table.update(task, { status, claimant: task.claimant ?? (status === 'done' ? actor.name : null) });
      if (comment) this.#table.comment(task, actor.name, comment);
      this.#table.emit(`task.${status}`, task, actor.name);
      const verb = status === 'done' ? 'closed' : status;
      this.#notifier.notify(actor, task.claimant ?? task.told, stopWorkText(actor, verb, task, comment));
    });
    const isUnblocked = ({ dependsOn, blockedBy }: Task): boolean =>
      dependsOn.includes(task.ref) && blockedBy.length === 0;
    return { ...this.get(id), unblocked: this.#table.unfinished().filter(isUnblocked).map(toPublicTask) };
  }

  comment(actor: Actor, id: string, comment: string): TaskDetail {
    const task = this.#table.get(id);
    this.#applyChange(actor, () => {
      this.#table.comment(task, actor.name, comment);
      this.#table.emit('task.commented', task, actor.name);
      if (task.status === 'claimed')
        this.#notifier.notify(actor, task.claimant, `${actor.name} on ${task.ref}: ${comment}`);
    });
    return this.get(id);
  }

  /** Stale and overdue tasks. */
  needs(): Need[] {
    return this.#deadlines.needs();
  }

  countUnfinishedOf(agent: string): number {
    return this.list(agent, 'mine').length;
  }

  /**
   * Moves the unfinished tasks of `from` to `to`, and returns a line for each. Nobody is woken: the caller briefs `to`.
   */
  handOff(from: string, to: string): string[] {
    return this.#applyChange({ name: to }, () =>
      this.list(from, 'mine').map((task) => {
        this.#table.update(task, { assignee: to, claimant: task.claimant && to, told: to });
        this.#table.comment(task, COLAB, `Handed from ${from} to ${to}.`);
        this.#table.emit('task.edited', task, COLAB);
        const state = task.blockedBy.length > 0 ? `waits for ${task.blockedBy.join(', ')}` : task.state;
        return `${task.ref} (${state}): ${task.title}`;
      }),
    );
  }

  close(): void {
    this.#isClosed = true;
    this.#deadlines.stop();
  }

  #applyChange<Result>(actor: Actor, change: () => Result, previousHolder?: string | null): Result {
    const result = this.#store.transaction(() => {
      this.currentActor = actor;
      const changed = change();
      this.#notifier.notifyOfReadyTasks(actor, previousHolder);
      return changed;
    });
    this.#deadlines.check();
    return result;
  }

  /** Notifies agents of ready tasks. A task may have been waiting for an agent to be idle, or for one with its role. */
  offerReady(): void {
    if (!this.#isClosed) this.#applyChange(HUB_ACTOR, () => {});
  }

  /**
   * Reopens the tasks of agents that have gone. The assignee stays, so that an agent that comes back is woken for the
   * tasks that nobody took meanwhile.
   */
  reopenAbandoned(): void {
    if (this.#isClosed) return;
    this.#applyChange(HUB_ACTOR, () => {
      for (const task of this.#table.unfinished()) {
        const holder = task.claimant ?? task.told;
        if (holder === null || this.#eligibility.isPresent(holder)) continue;
        this.#table.update(task, UNCLAIMED);
        if (task.claimant !== null) this.#table.comment(task, COLAB, `Reopened, because ${holder} exited.`);
        this.#table.emit(task.claimant === null ? 'task.edited' : 'task.reopened', task, COLAB);
      }
    });
  }
}

function requireOwner({ ref, claimant, assignee, createdBy }: Task, { name }: Actor, verb: string): void {
  const owner = claimant ?? assignee;
  if (owner === null || [HUMAN, owner, createdBy].includes(name)) return;
  throw new ColabError(`${ref} belongs to ${owner}, so you cannot ${verb} it. Comment on it instead.`);
}

function stopWorkText({ name }: Actor, verb: string, { ref, title }: Task, comment: string | undefined): string {
  return `${name} ${verb} ${ref} (${title}). Stop work on it.${comment ? `\n${comment}` : ''}`;
}
