import { type RemoteAgent, splitAddress } from '../../../api/records/links.ts';
import { HUMAN, HUMAN_NAMES } from '../../../api/records/mail.ts';
import type { Reservation } from '../../../api/records/workspace.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

/** The agents and reservations that linked hubs have reported. */
export class RemoteDirectory {
  constructor(private readonly store: Store) {}

  agents(): RemoteAgent[] {
    const sql = 'SELECT agents FROM link_hosts WHERE alias IS NOT NULL ORDER BY alias';
    return this.store.all<{ agents: string }>(sql).flatMap(({ agents }) => JSON.parse(agents));
  }

  /** Remote reservations are shown but never enforced, since each clone has its own files. */
  reservations(): Reservation[] {
    const sql = 'SELECT reservations FROM link_hosts WHERE alias IS NOT NULL ORDER BY alias';
    return this.store
      .all<{ reservations: string }>(sql)
      .flatMap(({ reservations }): Reservation[] => JSON.parse(reservations))
      .filter(({ expiresAt }) => expiresAt > now());
  }

  lookUp(address: string): string[] | undefined {
    const { name, host } = splitAddress(address);
    const wanted = `${HUMAN_NAMES.includes(name) ? HUMAN : name}@${host}`;
    return this.agents().some((agent) => agent.name === wanted) ? [wanted] : undefined;
  }

  hasHostOf(address: string): boolean {
    return this.store.get('SELECT 1 FROM link_hosts WHERE alias = ?', splitAddress(address).host) !== undefined;
  }

  /** True for a remote human or outside agent: neither sees this hub's chat, and mailing an answer wakes neither. */
  awaitsAnswers(address: string): boolean {
    return this.store.recall<boolean>(`awaits:${address}`) === true;
  }

  noteSender(address: string, awaitsAnswers: boolean): void {
    if (this.awaitsAnswers(address) !== awaitsAnswers) this.store.remember(`awaits:${address}`, awaitsAnswers);
  }

  explainUnknown(address: string): string {
    const { name, host } = splitAddress(address);
    const known = this.agents().map((agent) => agent.name);
    const suggestion = didYouMean(address, known, '@');
    if (this.hasHostOf(address)) {
      const there = known.filter((each) => splitAddress(each).host === host).map((each) => `@${each}`);
      return `${host} exposes nobody called ${name}.${suggestion || (there.length > 0 ? ` Try ${there.join(', ')}.` : '')}`;
    }
    return `No linked host is called ${host}.${suggestion || ' See "colab link list".'}`;
  }
}
