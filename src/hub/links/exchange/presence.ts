import { HUMAN } from '../../../api/records/mail.ts';
import { execGitSync } from '../../../lib/system/git.ts';
import { outsideAgentNames } from '../../agents/outside-agents.ts';
import { publishedStatusOf } from '../../agents/published-status.ts';
import type { PayloadOf } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';

type Report = PayloadOf<'presence'>;

/** Tells a link who is here and what they hold, and keeps what the others tell. */
export class Presence {
  readonly #told = new Map<string, string>();
  #rootCommit: string | null = null;

  constructor(
    private readonly parts: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
  ) {}

  /** Says nothing when nothing has changed. */
  sendIfChanged(link: string): void {
    const isExposed = (name: string): boolean => this.table.exposes(link, name);
    const rootCommit = this.#findRootCommit();
    const hasClone = this.table.peersOf(link).some((peer) => this.#isClone(peer.rootCommit));
    const report: Report = {
      type: 'presence',
      rootCommit,
      agents: this.#agents().filter(({ name }) => isExposed(name)),
      reservations: hasClone ? this.parts.reservations.list().filter(({ agent }) => isExposed(agent)) : [],
    };
    const text = JSON.stringify(report);
    if (this.#told.get(link) === text) return;
    this.outbox.broadcast(link, report);
    this.#told.set(link, text);
  }

  /** Even if nothing has changed, since the stream may have dropped what was told. */
  send(link: string): void {
    this.#told.delete(link);
    this.sendIfChanged(link);
  }

  receive(peer: Peer, { rootCommit, agents, reservations }: Report): void {
    const at = (name: string): string => `${name}@${peer.alias}`;
    this.#findRootCommit();
    this.table.savePresence(
      peer,
      rootCommit,
      agents.map((agent) => ({ ...agent, name: at(agent.name) })),
      this.#isClone(rootCommit) ? reservations.map((held) => ({ ...held, agent: at(held.agent) })) : [],
    );
    this.parts.store.announce('link.changed', { link: peer.link });
    const isNewcomer = peer.seq === 1;
    if (isNewcomer) this.send(peer.link);
  }

  #agents(): Report['agents'] {
    const { store, roster, directory } = this.parts;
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
    const { status, stdout } = execGitSync(this.parts.root, ['rev-list', '--first-parent', '--max-parents=0', 'HEAD']);
    // git fails in a repository that has no commit yet, which is nobody's clone.
    if (status === 0) this.#rootCommit = stdout.trim();
    return this.#rootCommit;
  }
}
