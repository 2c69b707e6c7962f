import { isRemote, splitAddress } from '../../../api/records/links.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { Delivery } from '../../mail/messages/deliveries.ts';
import type { Payload } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import type { MailExpiry } from './mail-expiry.ts';

/** Puts mail for linked hubs in the outbox, and also the receipts for the mail that they sent. */
export class OutgoingMail {
  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
    private readonly expiry: MailExpiry,
  ) {}

  sendReceipt({ message, recipient, from }: Delivery): void {
    const peer = this.#peerOf(from);
    const receipt = this.services.deliveries.receiptsFor(message).find(({ name }) => name === recipient);
    if (!peer || !receipt) return;
    const { name, state, acknowledged, paused } = receipt;
    // The actual reason why mail is queued changes too often to be worth sending.
    const reason = state === 'queued' && !paused ? 'not read yet' : receipt.reason;
    this.outbox.sendTo(peer, { type: 'receipt', id: message, name, state, reason, acknowledged });
  }

  /** Fails the mail that waits for a host from which no receipt will come again. */
  failMailTo({ alias }: Peer, reason: string): void {
    const { deliveries } = this.services;
    for (const delivery of deliveries.select(['queued'], {}))
      if (splitAddress(delivery.recipient).host === alias) deliveries.move(delivery, 'failed', reason);
  }

  /** Sends the receipt, the mail or the cancellation that a change to a delivery calls for. */
  forwardChange(delivery: Delivery): void {
    const { message, recipient, from } = delivery;
    if (!isRemote(from) && !isRemote(recipient)) return;
    const stage = this.services.deliveries.stageOf(delivery);
    const peer = this.#peerOf(recipient);
    if (isRemote(from)) {
      if (stage !== 'typing') this.sendReceipt(delivery);
    } else if (stage === 'queued') this.forward(message, [recipient]);
    else if (stage === 'cancelled' && peer)
      this.outbox.sendTo(peer, { type: 'cancel', id: message, name: splitAddress(recipient).name });
  }

  forward(id: string, recipients: string[]): void {
    const { deliveries } = this.services;
    const all = recipients.flatMap((name) => deliveries.find(id, name) ?? []);
    for (const host of new Set(recipients.map((name) => splitAddress(name).host))) {
      const toHost = all.filter(({ recipient }) => splitAddress(recipient).host === host);
      const peer = this.table.findPeer(host);
      if (peer) this.#sendTo(peer, toHost);
      else for (const delivery of toHost) deliveries.move(delivery, 'failed', `${host} is no longer linked`);
    }
  }

  #sendTo(peer: Peer, toHost: Delivery[]): void {
    const { deliveries, messages, directory, chains } = this.services;
    const [first] = toHost;
    if (!first) return;
    const { seq: _, createdAt: __, recipients, subject, replyTo, ...message } = messages.get(first.message);
    const texts = toHost.map((delivery) => deliveries.contentOf(delivery).text);
    // If the message is an agent's answer, only the lines addressed to this host are sent.
    const body = [...new Set(texts)].join('\n\n');
    const mail: Payload = {
      ...message,
      type: 'mail',
      body,
      subject: subject ?? undefined,
      replyTo: replyTo ?? undefined,
      inlined: deliveries.contentOf(first).inlined,
      chain: chains.countOf(first.chain),
      awaitsAnswers: message.from === HUMAN || directory.isOutside(message.from),
      recipients: toHost.map(({ recipient }, index) => ({
        name: splitAddress(recipient).name,
        cc: recipients.some(({ name, cc }) => name === recipient && cc),
        text: texts[index] === body ? undefined : texts[index],
      })),
    };
    const problem = this.expiry.whyTooLarge(peer.link, mail);
    if (problem) for (const delivery of toHost) deliveries.move(delivery, 'failed', problem);
    else this.expiry.noteQueued(peer, first.message, this.outbox.sendTo(peer, mail));
  }

  #peerOf(address: string): Peer | undefined {
    return this.table.findPeer(splitAddress(address).host);
  }
}
