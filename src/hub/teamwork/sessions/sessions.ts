import { existsSync } from 'node:fs';
import { uptime } from 'node:os';
import type { Origin } from '../../../api/operations/define.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import { unusedName } from '../../agents/launch/new-specs.ts';
import { originForRestart, specForRestart, specForResume } from '../../agents/launch/restart-specs.ts';
import { isOutsideAgent } from '../../agents/outside-agents.ts';
import type { Roster } from '../../agents/roster.ts';
import type { EarlierConversation } from '../../agents/runtimes/launch-plan.ts';
import { withoutEnv } from '../../agents/spec.ts';
import type { Budget } from '../../agents/usage/budget.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Messages } from '../../mail/messages/messages.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { Flows } from '../flows/flows.ts';
import { type ArchivedSession, type SavedAgent, SessionArchive } from './archive.ts';

// The key under which the store keeps the running agents, as `SavedAgent[]`.
const RUNNING_AGENTS_KEY = 'seats';
const CLOCK_SLACK_MS = 60_000;

const bootedAt = (): number => Date.now() - uptime() * 1000;

interface Services {
  store: Store;
  roster: Roster;
  messages: Messages;
  deliveries: Deliveries;
  flows: Flows;
  budget: Budget;
  settings: LiveSettings;
}

/** Stores which agents run in which conversations, as that changes, so that a session can be saved and resumed. */
export class Sessions {
  readonly archive: SessionArchive;
  readonly #conversations = new WeakMap<HostedAgent, string>();
  /** The agents that were running when the last hub died. */
  #agentsToRecover: SavedAgent[];
  #isClosed = false;

  constructor(private readonly services: Services) {
    const { store } = services;
    this.archive = new SessionArchive(store);
    const agents = store.recall<SavedAgent[]>(RUNNING_AGENTS_KEY) ?? [];
    // After a reboot the user does not expect the agents to come back, so they are archived for `/resume`.
    const isSameBoot = Math.abs((store.recall<number>('bootedAt') ?? 0) - bootedAt()) < CLOCK_SLACK_MS;
    this.#agentsToRecover = isSameBoot ? agents : [];
    if (!isSameBoot && agents.length > 0) this.#archiveAndClear(agents);
  }

  noteStarted(agent: HostedAgent, conversation: EarlierConversation | undefined): void {
    if (conversation && !conversation.fork) this.#conversations.set(agent, conversation.id);
    this.saveRoster();
  }

  get hasAgentsToRecover(): boolean {
    return this.#agentsToRecover.length > 0;
  }

  /** Starts the agents that were running when the last hub died. Resolves to why any of them could not be started. */
  async recoverAgents(origin: Origin): Promise<string[]> {
    try {
      return await this.restore(this.#agentsToRecover, origin);
    } finally {
      this.#agentsToRecover = [];
      this.saveRoster();
    }
  }

  get beganAt(): string {
    return this.services.store.recall<string>('sessionBegan') ?? '';
  }

  conversationOf(agent: HostedAgent): string | undefined {
    return this.#conversations.get(agent);
  }

  noteConversation(agent: HostedAgent, id: string): void {
    if (id === '' || id === this.#conversations.get(agent)) return;
    this.#conversations.set(agent, id);
    this.saveRoster();
  }

  save(name?: string): ArchivedSession {
    return this.archive.add(this.#savedAgents(), name);
  }

  /** Archives the chat and the conversations, and restarts the same agents with new conversations. */
  async startFresh(callerOrigin: Origin | undefined): Promise<ArchivedSession> {
    const { store, roster, messages, deliveries, flows, budget, settings } = this.services;
    const session = store.transaction(() => {
      for (const { id } of flows.list({ running: true, limit: Number.MAX_SAFE_INTEGER })) flows.cancel(id);
      for (const { name } of roster.all()) {
        for (const delivery of deliveries.select(['queued', 'parked', 'paused', 'failed'], { agent: name }))
          deliveries.withdraw(delivery);
      }
      messages.archive();
      budget.renew();
      store.remember('sessionBegan', now());
      store.remember('mode', '');
      const saved = this.save();
      store.emit('session.began', { session: saved.id });
      return saved;
    });
    const agentsToRestart = roster
      .all()
      .filter(({ runtime, state, spec }) => runtime && state !== 'exited' && !spec.parent);
    await Promise.all(
      agentsToRestart.map((agent) =>
        roster.replace(specForRestart(agent.spec, settings.current), originForRestart(agent, callerOrigin)),
      ),
    );
    return session;
  }

  /** Starts these agents in their saved conversations. Resolves to why any of them could not be started. */
  async restore(agents: SavedAgent[], origin: Origin): Promise<string[]> {
    const { roster, settings } = this.services;
    const failures: string[] = [];
    for (const { spec, tree, conversation } of agents) {
      const running = roster.find(spec.name);
      if (running && running.state !== 'exited' && this.conversationOf(running) === conversation) continue;
      const agentOrigin = { ...origin, tree: existsSync(tree) ? tree : origin.tree };
      await roster
        .replace(specForResume(spec, settings.current), agentOrigin, conversation ? { id: conversation } : undefined)
        .catch((error) => failures.push(messageOf(error)));
    }
    return failures;
  }

  restoreLast(origin: Origin): Promise<string[]> {
    return this.restore(this.archive.list()[0]?.seats ?? [], origin);
  }

  fork(name: string, as: string | undefined, callerOrigin: Origin | undefined): Promise<HostedAgent> {
    const { store, roster, settings } = this.services;
    const agent = roster.get(name);
    const id = this.conversationOf(agent);
    if (!agent.runtime?.canFork)
      throw new ColabError(`${agent.spec.runtime} cannot fork a conversation. Use /spawn and /handoff.`);
    if (!id) throw new ColabError(`${name} has no conversation to fork yet.`);
    if (as && isOutsideAgent(store, as)) throw new ColabError(`${as} is an outside agent. Choose another name.`);
    const spec = {
      ...specForResume(agent.spec, settings.current),
      name: as ?? unusedName(name, (other) => roster.find(other) !== undefined || isOutsideAgent(store, other)),
      worktree: false,
    };
    // A CLI finds a conversation by the folder that it was in.
    return roster.start(
      spec,
      { ...originForRestart(agent, callerOrigin), tree: agent.launch.tree },
      { id, fork: true },
    );
  }

  /** Archives the session. A hub that was started only to answer a command leaves the recovery to the next hub. */
  close(leaveRecoveryToNextHub: boolean): void {
    this.#isClosed = true;
    if (leaveRecoveryToNextHub && this.hasAgentsToRecover) return;
    const agents = this.hasAgentsToRecover ? this.#agentsToRecover : this.#savedAgents();
    if (agents.length > 0 || this.services.store.recall(RUNNING_AGENTS_KEY)) this.#archiveAndClear(agents);
  }

  #archiveAndClear(agents: SavedAgent[]): void {
    const { store } = this.services;
    store.transaction(() => {
      if (agents.length > 0) this.archive.add(agents);
      store.remember(RUNNING_AGENTS_KEY, null);
    });
  }

  saveRoster(): void {
    if (this.#isClosed || this.hasAgentsToRecover) return;
    const { store } = this.services;
    store.transaction(() => {
      store.remember(RUNNING_AGENTS_KEY, this.#savedAgents(true));
      store.remember('bootedAt', bootedAt());
    });
  }

  #savedAgents(onlyRunning = false): SavedAgent[] {
    return this.services.roster
      .all()
      .filter(({ spec, state }) => !spec.parent && !(onlyRunning && state === 'exited'))
      .map((agent) => ({
        spec: withoutEnv(agent.spec),
        tree: agent.origin.tree,
        conversation: this.conversationOf(agent),
      }));
  }
}
