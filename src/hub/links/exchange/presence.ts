import { HUMAN } from '../../../api/records/mail.ts';
import { execGitSync } from '../../../lib/system/git.ts';
import { outsideAgentNames } from '../../agents/outside-agents.ts';
import { publishedStatusOf } from '../../agents/published-status.ts';
import type { PayloadOf } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';

type PresenceReport = PayloadOf<'presence'>;

/** Reports this hub's agents and reservations to linked hubs, and stores what those hubs report. */
export class Presence {
  readonly #lastSentByLink = new Map<string, string>();
  #rootCommit: string | null = null;

  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
  ) {}

  sendIfChanged(link: string): void {
    const isExposed = (name: string): boolean => this.table.exposes(link, name);
    const rootCommit = this.#findRootCommit();
    const hasClone = this.table.peersOf(link).some((peer) => this.#isClone(peer.rootCommit));
    const report: PresenceReport = {
      type: 'presence',
      rootCommit,
      agents: this.#agents().filter(({ name }) => isExposed(name)),
      reservations: hasClone ? this.services.reservations.list().filter(({ agent }) => isExposed(agent)) : [],
    };
    const text = JSON.stringify(report);
    if (this.#lastSentByLink.get(link) === text) return;
    this.outbox.broadcast(link, report);
    this.#lastSentByLink.set(link, text);
  }

  /** Sends a report even if nothing has changed, since the stream may have dropped the last one. */
  send(link: string): void {
    this.#lastSentByLink.delete(link);
    this.sendIfChanged(link);
  }

  receive(peer: Peer, { rootCommit, agents, reservations }: PresenceReport): void {
    const withHost = (name: string): string => `${name}@${peer.alias}`;
    this.#findRootCommit();
    this.table.savePresence(
      peer,
      rootCommit,
      agents.map((agent) => ({ ...agent, name: withHost(agent.name) })),
      this.#isClone(rootCommit) ? reservations.map((held) => ({ ...held, agent: withHost(held.agent) })) : [],
    );
    this.services.store.emitUnstored('link.changed', { link: peer.link });
    const isNewcomer = peer.seq === 1;
    if (isNewcomer) this.send(peer.link);
  }

  #agents(): PresenceReport['agents'] {
    const { store, roster, directory } = this.services;
    const hosted = roster.all().map((agent) => agent.describe());
    const outside = outsideAgentNames(store).filter((name) => directory.isOutside(name));
    return [
      ...hosted.map(({ name, runtime, role, state }) => ({ name, kind: 'hosted' as const, runtime, role, state })),
      ...outside.map((name) => ({ name, kind: 'outside' as const })),
      { name: HUMAN, kind: 'human' as const },
    ].map((agent) => ({ ...agent, status: publishedStatusOf(store, agent.name) }));
  }

  #isClone(rootCommit: string | null): boolean {
    return rootCommit !== null && rootCommit === this.#rootCommit;
  }

  #findRootCommit(): string | null {
    if (this.#rootCommit !== null) return this.#rootCommit;
    const { status, stdout } = execGitSync(this.services.root, [
      'rev-list',
      '--first-parent',
      '--max-parents=0',
      'HEAD',
    ]);
    // git fails in a repository that has no commit yet. Such a repository is not a clone of any other.
    if (status === 0) this.#rootCommit = stdout.trim();
    return this.#rootCommit;
  }
}
