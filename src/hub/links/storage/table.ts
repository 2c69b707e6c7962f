import type { Link } from '../../../api/records/links.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

/** A link as it is stored. `stream` and `cursor` say how far this hub has read (see `StreamPosition`). */
export interface LinkRecord extends Pick<Link, 'id' | 'kind' | 'address' | 'name' | 'expose' | 'rejected'> {
  stream: string;
  cursor: number;
}

export interface Host {
  link: string;
  name: string;
  /**
   * The host's name on this hub, which differs from `name` if two links have that name. Null once the host has left.
   */
  alias: string | null;
  /** The host's public signing key. */
  key: string;
  /** The number of the last part received from the host. */
  seq: number;
  heardAt: string;
  rootCommit: string | null;
  /** The agents that the host last reported, as JSON. */
  agents: string;
  /** The start of a payload whose last part has not arrived yet. */
  partial: Buffer;
}

/** A host that has not left. */
export type Peer = Host & { alias: string };

const SELECT_HOSTS = `SELECT link, name, alias, key, seq, heard_at AS heardAt, root_commit AS rootCommit, agents, partial
  FROM link_hosts`;

/** The tables of links and their hosts. The callers open the transactions. */
export class LinkTable {
  constructor(private readonly store: Store) {}

  all(): LinkRecord[] {
    return this.store
      .all<Omit<LinkRecord, 'expose'> & { expose: string }>('SELECT * FROM links ORDER BY rowid')
      .map((row) => ({ ...row, expose: JSON.parse(row.expose) }));
  }

  find(id: string): LinkRecord | undefined {
    return this.all().find((link) => link.id === id);
  }

  insert({ id, kind, address, name, expose }: Pick<LinkRecord, 'id' | 'kind' | 'address' | 'name' | 'expose'>): void {
    const sql = 'INSERT INTO links (id, kind, address, name, expose) VALUES (?, ?, ?, ?, ?)';
    this.store.run(sql, id, kind, address, name, JSON.stringify(expose));
  }

  remove(id: string): void {
    this.store.run('DELETE FROM link_outbox WHERE link = ?', id);
    this.store.run('DELETE FROM link_hosts WHERE link = ?', id);
    this.store.run('DELETE FROM links WHERE id = ?', id);
  }

  setExposed(id: string, names: string[] | null): void {
    this.store.run('UPDATE links SET expose = ? WHERE id = ?', JSON.stringify(names), id);
  }

  exposes(id: string, name: string): boolean {
    return this.find(id)?.expose?.includes(name) ?? true;
  }

  setCursor(id: string, stream: string, cursor: number): void {
    this.store.run('UPDATE links SET stream = ?, cursor = ? WHERE id = ?', stream, cursor, id);
  }

  countRejected(id: string): void {
    this.store.run('UPDATE links SET rejected = rejected + 1 WHERE id = ?', id);
    this.store.emitUnstored('link.changed', { link: id });
  }

  peersOf(link: string): Peer[] {
    return this.store.all(`${SELECT_HOSTS} WHERE link = ? AND alias IS NOT NULL ORDER BY alias`, link);
  }

  /** Includes the hosts that have left, whose names stay taken. */
  hostNamesOf(link: string): string[] {
    return this.store
      .all<Pick<Host, 'name'>>('SELECT name FROM link_hosts WHERE link = ?', link)
      .map(({ name }) => name);
  }

  findPeer(alias: string): Peer | undefined {
    return this.store.get(`${SELECT_HOSTS} WHERE alias = ?`, alias);
  }

  /**
   * Returns the host of that name, and adds it with `key` if it is new. The first key seen for a name is kept for good.
   */
  findOrPinHost(link: string, name: string, key: string): Host {
    const known = this.store.get<Host>(`${SELECT_HOSTS} WHERE link = ? AND name = ?`, link, name);
    if (known) return known;
    let alias = name;
    for (let number = 2; this.findPeer(alias); number++) alias = `${name}-${number}`;
    const sql = 'INSERT INTO link_hosts (link, name, alias, key, heard_at) VALUES (?, ?, ?, ?, ?)';
    this.store.run(sql, link, name, alias, key, now());
    return this.findOrPinHost(link, name, key);
  }

  saveProgress({ link, name, seq, partial }: Host): void {
    const sql = 'UPDATE link_hosts SET seq = ?, partial = ?, heard_at = ? WHERE link = ? AND name = ?';
    this.store.run(sql, seq, partial, now(), link, name);
  }

  savePresence({ alias }: Peer, rootCommit: string | null, agents: object[], reservations: object[]): void {
    const sql = 'UPDATE link_hosts SET root_commit = ?, agents = ?, reservations = ? WHERE alias = ?';
    this.store.run(sql, rootCommit, JSON.stringify(agents), JSON.stringify(reservations), alias);
  }

  markLeft({ alias }: Peer): void {
    this.store.run('UPDATE link_hosts SET alias = NULL WHERE alias = ?', alias);
  }
}
