import { splitAddress } from '../../../api/records/links.ts';
import { HUMAN, type Message } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { Addressee } from '../../mail/messages/deliveries.ts';
import type { PayloadOf } from '../protocol/payloads.ts';
import { isLocalRecipient, type LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import type { OutgoingMail } from './outgoing-mail.ts';

type Mail = PayloadOf<'mail'>;

// This is above the limit on what a sender may write, which does not apply to an agent's answer or a flow's step.
const MAX_MAIL_BYTES = 4 * 1024 * 1024;

/** Posts the mail that linked hubs send, and records their receipts. Each name gets its verified `@host` appended. */
export class IncomingMail {
  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
    private readonly outgoingMail: OutgoingMail,
  ) {}

  receiveMail(peer: Peer, mail: Mail): void {
    const refuse = (name: string, reason: string): void => {
      this.outbox.sendTo(peer, { type: 'receipt', id: mail.id, name, state: 'failed', reason, acknowledged: false });
    };
    const original = this.#messageRepliedTo(peer, mail);
    const accepted = mail.recipients.filter(({ name }) => {
      // An agent that wrote to that host may get a reply, even if it is not exposed.
      const isReachable = this.table.exposes(peer.link, name) || original?.from === name;
      const reason = !isReachable
        ? `${name} is not exposed`
        : !isLocalRecipient(this.services, name) && `nobody is called ${name}`;
      if (reason) refuse(name, reason);
      return !reason;
    });
    if (accepted.length === 0) return;
    try {
      this.#post(
        peer,
        mail,
        accepted.map((each) => toAddressee(each, mail)),
        original,
      );
    } catch (error) {
      if (!(error instanceof ColabError)) throw error;
      for (const { name } of accepted) refuse(name, error.message);
    }
  }

  receiveReceipt({ alias }: Peer, { id, name, state, reason, acknowledged }: PayloadOf<'receipt'>): void {
    const receipt = { name: `${name}@${alias}`, state, reason: reason && `on ${alias}: ${reason}`, acknowledged };
    this.services.deliveries.recordRemoteReceipt(id, receipt);
  }

  receiveCancellation({ alias }: Peer, { id, name }: PayloadOf<'cancel'>): void {
    const delivery = this.services.deliveries.find(id, name);
    if (!delivery || splitAddress(delivery.from).host !== alias) return;
    if (!this.services.deliveries.move(delivery, 'cancelled')) this.outgoingMail.sendReceipt(delivery);
  }

  #post(peer: Peer, mail: Mail, recipients: Addressee[], original: Message | undefined): void {
    const { store, mailer, deliveries, chains, directory } = this.services;
    const from = `${mail.from}@${peer.alias}`;
    const existing = this.#find(mail.id);
    if (existing && existing.from !== from) throw new ColabError('another message has its id');
    const texts = [mail.body, ...recipients.map(({ text = '' }) => text)];
    if (texts.some((text) => Buffer.byteLength(text) + Buffer.byteLength(mail.inlined) > MAX_MAIL_BYTES))
      throw new ColabError('it is over 4 MB');
    chains.mergeRemoteCount(mail.chain);
    directory.remoteDirectory.noteSender(from, mail.awaitsAnswers);
    if (!existing) mailer.postFromLinkedHub({ ...mail, from, recipients, chain: mail.chain.id, replyTo: original?.id });
    for (const recipient of recipients) {
      // A message that is stored already is being retried.
      if (existing && !deliveries.find(mail.id, recipient.name)) {
        deliveries.add(mail.id, recipient);
        store.emit('delivery.changed', { message: mail.id, agent: recipient.name, state: 'queued', reason: null });
      }
      const delivery = deliveries.find(mail.id, recipient.name);
      const isRequeued = delivery && deliveries.stageOf(delivery) === 'failed' && deliveries.move(delivery, 'queued');
      if (delivery && !isRequeued) this.outgoingMail.sendReceipt(delivery);
    }
  }

  /** A host can reply only to what it sent or was sent. */
  #messageRepliedTo({ alias }: Peer, { replyTo }: Mail): Message | undefined {
    const original = replyTo === undefined ? undefined : this.#find(replyTo);
    const names = original ? [original.from, ...original.recipients.map(({ name }) => name)] : [];
    return names.some((name) => splitAddress(name).host === alias) ? original : undefined;
  }

  #find(id: string): Message | undefined {
    const { store, messages } = this.services;
    return store.get('SELECT 1 FROM messages WHERE id = ?', id) ? messages.get(id) : undefined;
  }
}

function toAddressee({ name, cc, text }: Mail['recipients'][number], mail: Mail): Addressee {
  const asksHuman = name === HUMAN && (mail.kind === 'message' || /[?？]/.test(text ?? mail.body));
  const owed = !cc && (mail.ackRequired || mail.replyRequired || asksHuman);
  return { name, cc, text, owed, parked: cc || mail.importance === 'low' };
}
