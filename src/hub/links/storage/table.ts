import type { Link } from '../../../api/records/links.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

export interface LinkRecord extends Pick<Link, 'id' | 'kind' | 'address' | 'name' | 'expose' | 'rejected'> {
  stream: string;
  cursor: number;
}

export interface Host {
  link: string;
  name: string;
  /** What it is called here. Null once it has left. */
  alias: string | null;
  key: string;
  seq: number;
  heardAt: string;
  rootCommit: string | null;
  /** JSON. */
  agents: string;
  partial: Buffer;
}

/** A host that has not left. */
export type Peer = Host & { alias: string };

const HOSTS = `SELECT link, name, alias, key, seq, heard_at AS heardAt, root_commit AS rootCommit, agents, partial
  FROM link_hosts`;

/** Links and their hosts. Its callers hold the transaction. */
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
    this.store.announce('link.changed', { link: id });
  }

  peersOf(link: string): Peer[] {
    return this.store.all(`${HOSTS} WHERE link = ? AND alias IS NOT NULL ORDER BY alias`, link);
  }

  /** Also those that have left, whose names stay taken. */
  hostNamesOf(link: string): string[] {
    return this.store
      .all<Pick<Host, 'name'>>('SELECT name FROM link_hosts WHERE link = ?', link)
      .map(({ name }) => name);
  }

  findPeer(alias: string): Peer | undefined {
    return this.store.get(`${HOSTS} WHERE alias = ?`, alias);
  }

  /** The host of that name, which gets `key` only if it is new: the first key for a name is kept for good. */
  findOrPinHost(link: string, name: string, key: string): Host {
    const known = this.store.get<Host>(`${HOSTS} WHERE link = ? AND name = ?`, link, name);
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
