import type { Payload, PayloadOf } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import { IncomingMail } from './incoming-mail.ts';
import type { MailExpiry } from './mail-expiry.ts';
import { OutgoingMail } from './outgoing-mail.ts';
import { Presence } from './presence.ts';
import { RemoteTasks } from './remote-tasks.ts';

type Appliers = { [Type in Payload['type']]: (peer: Peer, payload: PayloadOf<Type>) => void };

export interface Exchange {
  presence: Presence;
  outgoingMail: OutgoingMail;
  remoteTasks: RemoteTasks;
  applyPayload(peer: Peer, payload: Payload): void;
  /** Ends what waits on a host. */
  removePeer(peer: Peer, reason: string): void;
}

/** Joins the hub's mail, tasks and roster to the outbox, and says what each payload does. */
export function createExchange(parts: LinkServices, table: LinkTable, outbox: Outbox, expiry: MailExpiry): Exchange {
  const presence = new Presence(parts, table, outbox);
  const mailOut = new OutgoingMail(parts, table, outbox, expiry);
  const mailIn = new IncomingMail(parts, table, outbox, mailOut);
  const handOver = new RemoteTasks(parts, table, outbox);
  const partWith = (peer: Peer, reason: string): void => {
    table.markLeft(peer);
    mailOut.failMailTo(peer, reason);
    parts.store.announce('link.changed', { link: peer.link });
  };
  const appliers: Appliers = {
    presence: (peer, payload) => presence.receive(peer, payload),
    left: (peer) => partWith(peer, `${peer.alias} left the link`),
    mail: (peer, payload) => mailIn.receiveMail(peer, payload),
    receipt: (peer, payload) => mailIn.receiveReceipt(peer, payload),
    cancel: (peer, payload) => mailIn.receiveCancellation(peer, payload),
    'task.offer': (peer, payload) => handOver.receiveOffer(peer, payload),
    'task.withdraw': (peer, payload) => handOver.receiveWithdrawal(peer, payload),
    'task.news': (peer, payload) => handOver.receiveStatus(peer, payload),
    'task.comment': (peer, payload) => handOver.receiveComment(peer, payload),
  };
  // TypeScript cannot see that the applier and the payload belong to the same type.
  const apply = (peer: Peer, payload: Payload): void => (appliers[payload.type] as Exchange['applyPayload'])(peer, payload);
  return { presence, outgoingMail, remoteTasks, applyPayload, removePeer };
}
