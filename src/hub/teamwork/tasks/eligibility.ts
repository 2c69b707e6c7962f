import { isRemote } from '../../../api/records/links.ts';
import { HUMAN, HUMAN_NAMES } from '../../../api/records/mail.ts';
import { isFinished, type Task } from '../../../api/records/tasks.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { Roster } from '../../agents/roster.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';
import type { Directory } from '../../mail/routing/directory.ts';

/** Decides which agent may take which task. */
export class TaskEligibility {
  constructor(
    private readonly roster: Roster,
    private readonly directory: Directory,
  ) {}

  /**
   * Whether `name` is there to do a task. The human and outside agents always count, since colab cannot see them leave.
   */
  isPresent(name: string): boolean {
    if (isRemote(name)) return this.directory.remoteDirectory.hasHostOf(name);
    const hosted = this.roster.find(name);
    return hosted ? hosted.state !== 'exited' : name === HUMAN || this.directory.isOutside(name);
  }

  resolveAssignee(name: string): string {
    if (HUMAN_NAMES.includes(name)) return HUMAN;
    if (this.roster.find(name) || this.directory.isOutside(name)) return name;
    const [remote] = (isRemote(name) && this.directory.lookUp(name)) || [];
    if (remote) return remote;
    const isGroup = this.directory.lookUp(name) !== undefined;
    throw new ColabError(
      isGroup ? `@${name} is not one agent. Name one, or give the task a role.` : this.directory.explainUnknown(name),
    );
  }

  /** The running agents with this role or tag. */
  agentsWithRole(role: string): string[] {
    return this.roster
      .all()
      .filter(({ state, spec }) => state !== 'exited' && roleAndTagsOf(spec).includes(role))
      .map(({ name }) => name);
  }

  isIdle(name: string): boolean {
    const agent = this.roster.find(name);
    return agent?.state === 'idle' && !agent.outage;
  }

  /** Why `name` cannot claim the task now, or undefined if it can. */
  whyCannotClaim(task: Task, name: string): string | undefined {
    const { ref, state, claimant, blockedBy } = task;
    if (isFinished(task)) return `${ref} is ${state} already.`;
    if (claimant !== null) return claimant === name ? undefined : `${ref} is claimed by ${claimant}.`;
    if (blockedBy.length > 0) return `${ref} waits for ${blockedBy.join(', ')}.`;
    const meantFor = name === HUMAN ? undefined : this.intendedForOther(task, name);
    return meantFor && `${ref} is for ${meantFor}.`;
  }

  /**
   * The assignee or role that the task is meant for, unless `name` is that. An assignee who has gone does not count.
   */
  intendedForOther({ assignee, role }: Task, name: string): string | undefined {
    if (assignee !== null && this.isPresent(assignee)) return assignee === name ? undefined : assignee;
    return role === null || this.agentsWithRole(role).includes(name) ? undefined : `the role ${role}`;
  }
}
