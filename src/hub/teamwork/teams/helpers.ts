import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import { unusedName } from '../../agents/launch/new-specs.ts';
import type { Roster } from '../../agents/roster.ts';
import type { AgentSpec } from '../../agents/spec.ts';
import type { HeldCalls } from '../../approvals/held-calls.ts';
import type { Directory } from '../../mail/routing/directory.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';

interface Services {
  roster: Roster;
  directory: Directory;
  mailer: Mailer;
  heldCalls: HeldCalls;
  settings: LiveSettings;
}

/**
 * Starts the helper agents that a lead asks for. The human approves each helper, and a helper stops when its lead does.
 */
export class Helpers {
  /** The helpers that have been requested but not started yet. They count toward `max_helpers`. */
  readonly #pendingNames = new Set<string>();

  constructor(private readonly services: Services) {}

  request(lead: string, { task, name, runtime, role }: ParsedInputOf<'teams.requestHelper'>): string {
    const { roster, directory } = this.services;
    const parent = roster.find(lead);
    if (parent?.spec.role !== 'lead')
      throw new ColabError('Only a hosted agent with the role lead may ask for a helper.');
    this.#checkLimits(parent);
    const isTaken = (other: string): boolean => directory.lookUp(other) !== undefined || this.#pendingNames.has(other);
    if (name && isTaken(name)) throw new ColabError(`The name ${name} is taken.`);
    const inherited =
      runtime === undefined || runtime === parent.spec.runtime ? parent.spec : { runtime, args: [], env: {} };
    const spec: AgentSpec = {
      ...inherited,
      name: name ?? unusedName('helper', isTaken),
      role,
      tags: [],
      dir: parent.spec.dir,
      worktree: false,
      parent: lead,
    };
    this.#pendingNames.add(spec.name);
    this.#startOnceApproved(parent, spec, task)
      .catch((error) => this.services.mailer.sendUrgent(lead, `${spec.name} was not started: ${messageOf(error)}`))
      .catch(logFault)
      .finally(() => this.#pendingNames.delete(spec.name));
    return spec.name;
  }

  #checkLimits(parent: HostedAgent): void {
    const { roster, settings } = this.services;
    const { maxHelpers, maxHelperDepth } = settings.current;
    const depthOf = (agent: HostedAgent | undefined): number =>
      agent?.spec.parent ? 1 + depthOf(roster.find(agent.spec.parent)) : 0;
    if (depthOf(parent) >= maxHelperDepth)
      throw new ColabError(`Helpers may be at most ${maxHelperDepth} deep (max_helper_depth).`);
    const running = roster.all().filter(({ spec, state }) => spec.parent && state !== 'exited');
    if (running.length + this.#pendingNames.size >= maxHelpers)
      throw new ColabError(`There may be at most ${maxHelpers} helpers (max_helpers).`);
  }

  async #startOnceApproved(parent: HostedAgent, spec: AgentSpec, task: string): Promise<void> {
    const { roster, mailer, heldCalls, settings } = this.services;
    if (settings.current.profile === 'unattended') throw new ColabError('nobody is there to approve it.');
    const parentGone = new AbortController();
    void parent.whenExited.then(() => parentGone.abort());
    const {
      tree,
      program: { cwd },
    } = parent.launch;
    const subject = `Start ${spec.name} (${spec.runtime}, ${spec.role}) for this task:\n${task}`;
    const request = {
      agent: parent.name,
      kind: 'tool' as const,
      rule: 'spawn-helper',
      reason: 'A lead asks for another agent.',
      subject,
      cwd,
    };
    const { status, note } = await heldCalls.hold(
      { ...request, span: [0, subject.indexOf('\n')], change: null, via: [], impact: [] },
      parentGone.signal,
    );
    if (parentGone.signal.aborted) return;
    if (status !== 'approved') throw new ColabError(`the user said no.${note ? ` ${note}` : ''}`);
    await roster.inOrder(() => roster.start(spec, { ...parent.origin, tree }));
    void parent.whenExited.then(() => roster.find(spec.name)?.stop());
    mailer.sendFromColab([spec.name], task, { from: parent.name, replyRequired: true });
  }
}
