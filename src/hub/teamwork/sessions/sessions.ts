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

/** Who is running, in which conversation. It is stored as it changes, so that they can be brought back. */
export class Sessions {
  readonly archive: SessionArchive;
  readonly #conversations = new WeakMap<HostedAgent, string>();
  /** The agents that were running when the last hub died. */
  #orphans: SavedAgent[];
  #closed = false;

  constructor(private readonly services: Services) {
    const { store } = services;
    this.archive = new SessionArchive(store);
    const seats = store.recall<SavedAgent[]>('seats') ?? [];
    // After a reboot nobody expects them back, and /resume finds them.
    const isSameBoot = Math.abs((store.recall<number>('bootedAt') ?? 0) - bootedAt()) < CLOCK_SLACK_MS;
    this.#orphans = isSameBoot ? seats : [];
    if (!isSameBoot && seats.length > 0) this.#shelve(seats);
  }

  noteStarted(agent: HostedAgent, conversation: EarlierConversation | undefined): void {
    if (conversation && !conversation.fork) this.#conversations.set(agent, conversation.id);
    this.saveRoster();
  }

  get hasAgentsToRecover(): boolean {
    return this.#orphans.length > 0;
  }

  async recoverAgents(origin: Origin): Promise<string[]> {
    try {
      return await this.restore(this.#orphans, origin);
    } finally {
      this.#orphans = [];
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
    return this.archive.add(this.#seats(), name);
  }

  /** Puts the chat and the conversations away, and starts the same agents anew. */
  async startFresh(asker: Origin | undefined): Promise<ArchivedSession> {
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
    const talkers = roster.all().filter(({ runtime, state, spec }) => runtime && state !== 'exited' && !spec.parent);
    await Promise.all(
      talkers.map((agent) =>
        roster.replace(specForRestart(agent.spec, settings.current), originForRestart(agent, asker)),
      ),
    );
    return session;
  }

  /** Resolves to why any agent could not be brought back. */
  async restore(seats: SavedAgent[], origin: Origin): Promise<string[]> {
    const { roster, settings } = this.services;
    const failures: string[] = [];
    for (const { spec, tree, conversation } of seats) {
      const running = roster.find(spec.name);
      if (running && running.state !== 'exited' && this.conversationOf(running) === conversation) continue;
      const place = { ...origin, tree: existsSync(tree) ? tree : origin.tree };
      await roster
        .replace(specForResume(spec, settings.current), place, conversation ? { id: conversation } : undefined)
        .catch((error) => failures.push(messageOf(error)));
    }
    return failures;
  }

  restoreLast(origin: Origin): Promise<string[]> {
    return this.restore(this.archive.list()[0]?.seats ?? [], origin);
  }

  fork(name: string, as: string | undefined, asker: Origin | undefined): Promise<HostedAgent> {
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
    return roster.start(spec, { ...originForRestart(agent, asker), tree: agent.launch.tree }, { id, fork: true });
  }

  /** A hub that only answered a command leaves the orphans to the next. */
  close(keepOrphans: boolean): void {
    this.#closed = true;
    if (keepOrphans && this.hasAgentsToRecover) return;
    const seats = this.hasAgentsToRecover ? this.#orphans : this.#seats();
    if (seats.length > 0 || this.services.store.recall('seats')) this.#shelve(seats);
  }

  #shelve(seats: SavedAgent[]): void {
    const { store } = this.services;
    store.transaction(() => {
      if (seats.length > 0) this.archive.add(seats);
      store.remember('seats', null);
    });
  }

  saveRoster(): void {
    if (this.#closed || this.hasAgentsToRecover) return;
    const { store } = this.services;
    store.transaction(() => {
      store.remember('seats', this.#seats(true));
      store.remember('bootedAt', bootedAt());
    });
  }

  #seats(onlyRunning = false): SavedAgent[] {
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
