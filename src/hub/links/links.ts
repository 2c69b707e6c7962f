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
const LEAVE_TIMEOUT_MS = 5000;
const NO_KEYS = 'its keys are missing, as they are after a repository is moved or copied';

/** All of a hub's links: adds, lists and removes them, and keeps a connection for each. */
export class Links {
  readonly table: LinkTable;
  readonly expiry: MailExpiry;
  readonly #outbox: Outbox;
  readonly #receiver: FrameReceiver;
  readonly exchange: Exchange;
  readonly #connections = new Map<string, LinkConnection>();
  #isClosed = false;
  #presenceTimer: NodeJS.Timeout | undefined;

  constructor(private readonly services: LinkServices) {
    this.table = new LinkTable(services.store);
    this.#outbox = new Outbox(services.store, (link) => this.#connections.get(link)?.notifyOutboxGrew());
    this.expiry = new MailExpiry(services, this.table);
    this.exchange = createExchange(services, this.table, this.#outbox, this.expiry);
    this.#receiver = new FrameReceiver(services, this.table, this.exchange.applyPayload);
    for (const { id } of this.table.all()) this.#connect(id);
  }

  /** Sends this hub's agents and reservations to the linked hubs, once for a burst of changes. */
  sendPresenceSoon(): void {
    if (!this.#isClosed) this.#presenceTimer ??= setTimeout(() => this.#sendPresence(), PRESENCE_DELAY_MS);
  }

  list(): Link[] {
    return this.table.all().map((link) => this.#describe(link));
  }

  /** Finds a link by its id or by one of its hosts. With no name, there must be exactly one link. */
  get(name: string | undefined): Link {
    const all = this.list();
    const isNamed = ({ id, hosts }: Link): boolean => id === name || hosts.some((host) => host.name === name);
    const [link, other] = name === undefined ? all : all.filter(isNamed);
    if (link && !other) return link;
    if (all.length === 0) throw new ColabError('This hub has no link.');
    const problem = name === undefined ? 'Say which link' : `No link or host is called ${name}`;
    throw new ColabError(`${problem}. "colab link list" shows them.`);
  }

  add(link: Parameters<LinkTable['insert']>[0], secrets: Secrets): void {
    saveSecrets(this.services.root, link.id, secrets);
    this.services.store.transaction(() => {
      this.table.insert(link);
      this.exchange.presence.sendIfChanged(link.id);
    });
    this.#connect(link.id);
    this.#announceChange(link.id);
  }

  /** How far this hub has read in the link's stream. */
  cursorOf(id: string): number {
    return this.#connections.get(id)?.link.cursor ?? 0;
  }

  invite(name: string | undefined): string {
    const { id, kind } = this.get(name);
    const secrets = this.#connections.get(id)?.secrets;
    if (kind === 'local') throw new ColabError('A local link has two ends and no invite. Use "colab link add PATH".');
    if (!secrets) throw new ColabError(`This link has no invite: ${NO_KEYS}.`);
    return writeInvite(secrets.address, secrets.roomKey);
  }

  expose(name: string | undefined, names: string[] | null): Link {
    const { id } = this.get(name);
    this.services.store.transaction(() => {
      this.table.setExposed(id, names);
      this.exchange.presence.sendIfChanged(id);
      this.#announceChange(id);
    });
    return this.get(id);
  }

  async leave(name: string | undefined): Promise<Link> {
    const link = this.get(name);
    this.#outbox.broadcast(link.id, { type: 'left' });
    await waitUntil(
      () => !this.#connections.get(link.id)?.connected || this.#outbox.count(link.id) === 0,
      LEAVE_TIMEOUT_MS,
    );
    this.remove(link.id);
    return link;
  }

  remove(id: string): void {
    this.#connections.get(id)?.close();
    this.#connections.delete(id);
    this.services.store.transaction(() => {
      for (const peer of this.table.peersOf(id)) this.exchange.removePeer(peer, `${peer.alias} is no longer linked`);
      this.table.remove(id);
      this.expiry.forget(id);
      this.#announceChange(id);
    });
    removeSecrets(this.services.root, id);
  }

  /** Takes a frame that a hub on this machine has sent through this hub's socket. */
  receiveLocalFrame(id: string, frame: Buffer): void {
    const connection = this.#connections.get(id);
    if (connection?.link.kind !== 'local') throw new ColabError('the other hub does not have this link');
    if (!this.#receiver.receive(connection.link, connection.cipher, frame))
      throw new ColabError("the other hub rejects this one's key");
    // A local link is removed once its other hub has left.
    if (this.table.peersOf(id).length === 0) this.remove(id);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#presenceTimer);
    for (const connection of this.#connections.values()) connection.close();
    this.#connections.clear();
  }

  #connect(id: string): void {
    const [link, secrets] = [this.table.find(id), readSecrets(this.services.root, id)];
    const connectionServices = {
      table: this.table,
      outbox: this.#outbox,
      receiver: this.#receiver,
      expiry: this.expiry,
      presence: this.exchange.presence,
      onHealthChanged: () => this.#announceChange(id),
      postNotice: (text: string) => this.services.mailer.postNotice(text),
    };
    if (link && secrets) this.#connections.set(id, new LinkConnection(link, secrets, connectionServices));
  }

  // A link that is down is sent the presence once it is back, so that its outbox does not fill with outdated reports.
  #sendPresence(): void {
    this.#presenceTimer = undefined;
    for (const [id, { connected }] of this.#connections) if (connected) this.exchange.presence.sendIfChanged(id);
  }

  #announceChange(link: string): void {
    this.services.store.emitUnstored('link.changed', { link });
  }

  #describe({ id, kind, address, name, expose, rejected }: LinkRecord): Link {
    const connection = this.#connections.get(id);
    const hosts = this.table.peersOf(id).map(({ alias, key, heardAt, agents }) => ({
      name: alias,
      fingerprint: fingerprintOf(key),
      heardAt,
      agents: JSON.parse(agents),
    }));
    const health = connection
      ? {
          connected: connection.connected,
          trouble: connection.trouble,
          fingerprint: fingerprintOf(connection.cipher.publicKey),
        }
      : { connected: false, trouble: NO_KEYS, fingerprint: '' };
    const [waiting, retention] = [this.#outbox.count(id), this.expiry.retentionOf(id) ?? null];
    return { id, kind, address, name, expose, rejected, hosts, waiting, retention, ...health };
  }
}
