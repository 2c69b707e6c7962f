import type { Link } from '../../api/records/links.ts';
import { ColabError } from '../../lib/errors.ts';
import { waitUntil } from '../../lib/system/wait.ts';
import { FrameReceiver } from './connection/frame-receiver.ts';
import { LinkConnection } from './connection/link-connection.ts';
import { createExchange, type Exchange } from './exchange/exchange.ts';
import { MailExpiry } from './exchange/mail-expiry.ts';
import { fingerprintOf } from './protocol/frame-cipher.ts';
import { writeInvite } from './protocol/invite.ts';
import type { LinkServices } from './services.ts';
import { Outbox } from './storage/outbox.ts';
import { readSecrets, removeSecrets, type Secrets, saveSecrets } from './storage/secrets.ts';
import { type LinkRecord, LinkTable } from './storage/table.ts';

const PRESENCE_DELAY_MS = 100;
const GOODBYE_MS = 5000;
const NO_KEYS = 'its keys are missing, as they are after a repository is moved or copied';

/** All of a hub's links. */
export class Links {
  readonly table: LinkTable;
  readonly expiry: MailExpiry;
  readonly #outbox: Outbox;
  readonly #intake: FrameReceiver;
  readonly exchange: Exchange;
  readonly #lines = new Map<string, LinkConnection>();
  #isClosed = false;
  #presenceTimer: NodeJS.Timeout | undefined;

  constructor(private readonly parts: LinkServices) {
    this.table = new LinkTable(parts.store);
    this.#outbox = new Outbox(parts.store, (link) => this.#lines.get(link)?.notifyOutboxGrew());
    this.expiry = new MailExpiry(parts, this.table);
    this.exchange = createExchange(parts, this.table, this.#outbox, this.expiry);
    this.#intake = new FrameReceiver(parts, this.table, this.exchange.applyPayload);
    for (const { id } of this.table.all()) this.#start(id);
  }

  /** Sends this hub's agents and reservations to the linked hubs, once for a burst of changes. */
  sendPresenceSoon(): void {
    if (!this.#isClosed) this.#presenceTimer ??= setTimeout(() => this.#tellPresence(), PRESENCE_DELAY_MS);
  }

  list(): Link[] {
    return this.table.all().map((link) => this.#describe(link));
  }

  /** By its id or one of its hosts. */
  get(name: string | undefined): Link {
    const all = this.list();
    const isMeant = ({ id, hosts }: Link): boolean => id === name || hosts.some((host) => host.name === name);
    const [link, other] = name === undefined ? all : all.filter(isMeant);
    if (link && !other) return link;
    if (all.length === 0) throw new ColabError('This hub has no link.');
    const problem = name === undefined ? 'Say which link' : `No link or host is called ${name}`;
    throw new ColabError(`${problem}. "colab link list" shows them.`);
  }

  add(link: Parameters<LinkTable['insert']>[0], secrets: Secrets): void {
    saveSecrets(this.parts.root, link.id, secrets);
    this.parts.store.transaction(() => {
      this.table.insert(link);
      this.exchange.presence.sendIfChanged(link.id);
    });
    this.#start(link.id);
    this.#changed(link.id);
  }

  /** How far it has read in its stream. */
  cursorOf(id: string): number {
    return this.#lines.get(id)?.link.cursor ?? 0;
  }

  invite(name: string | undefined): string {
    const { id, kind } = this.get(name);
    const secrets = this.#lines.get(id)?.secrets;
    if (kind === 'local') throw new ColabError('A local link has two ends and no invite. Use "colab link add PATH".');
    if (!secrets) throw new ColabError(`This link has no invite: ${NO_KEYS}.`);
    return writeInvite(secrets.address, secrets.roomKey);
  }

  expose(name: string | undefined, names: string[] | null): Link {
    const { id } = this.get(name);
    this.parts.store.transaction(() => {
      this.table.setExposed(id, names);
      this.exchange.presence.sendIfChanged(id);
      this.#changed(id);
    });
    return this.get(id);
  }

  async leave(name: string | undefined): Promise<Link> {
    const link = this.get(name);
    this.#outbox.broadcast(link.id, { type: 'left' });
    await waitUntil(() => !this.#lines.get(link.id)?.connected || this.#outbox.count(link.id) === 0, GOODBYE_MS);
    this.remove(link.id);
    return link;
  }

  remove(id: string): void {
    this.#lines.get(id)?.close();
    this.#lines.delete(id);
    this.parts.store.transaction(() => {
      for (const peer of this.table.peersOf(id)) this.exchange.removePeer(peer, `${peer.alias} is no longer linked`);
      this.table.remove(id);
      this.expiry.forget(id);
      this.#changed(id);
    });
    removeSecrets(this.parts.root, id);
  }

  receiveLocalFrame(id: string, frame: Buffer): void {
    const line = this.#lines.get(id);
    if (line?.link.kind !== 'local') throw new ColabError('the other hub does not have this link');
    if (!this.#intake.receive(line.link, line.seal, frame))
      throw new ColabError("the other hub rejects this one's key");
    // With one end gone, a local link is over.
    if (this.table.peersOf(id).length === 0) this.remove(id);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#presenceTimer);
    for (const line of this.#lines.values()) line.close();
    this.#lines.clear();
  }

  #start(id: string): void {
    const [link, secrets] = [this.table.find(id), readSecrets(this.parts.root, id)];
    const services = {
      table: this.table,
      outbox: this.#outbox,
      intake: this.#intake,
      expiry: this.expiry,
      presence: this.exchange.presence,
      changed: () => this.#changed(id),
      notice: (text: string) => this.parts.mailer.postNotice(text),
    };
    if (link && secrets) this.#lines.set(id, new LinkConnection(link, secrets, services));
  }

  // A link that is down is told once it is back, so that its outbox does not fill with old news.
  #tellPresence(): void {
    this.#presenceTimer = undefined;
    for (const [id, { connected }] of this.#lines) if (connected) this.exchange.presence.sendIfChanged(id);
  }

  #changed(link: string): void {
    this.parts.store.announce('link.changed', { link });
  }

  #describe({ id, kind, address, name, expose, rejected }: LinkRecord): Link {
    const line = this.#lines.get(id);
    const hosts = this.table.peersOf(id).map(({ alias, key, heardAt, agents }) => ({
      name: alias,
      fingerprint: fingerprintOf(key),
      heardAt,
      agents: JSON.parse(agents),
    }));
    const health = line
      ? { connected: line.connected, trouble: line.trouble, fingerprint: fingerprintOf(line.seal.publicKey) }
      : { connected: false, trouble: NO_KEYS, fingerprint: '' };
    const [waiting, retention] = [this.#outbox.count(id), this.expiry.retentionOf(id) ?? null];
    return { id, kind, address, name, expose, rejected, hosts, waiting, retention, ...health };
  }
}
