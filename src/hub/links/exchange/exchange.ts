import type { Payload, PayloadOf } from '../protocol/payloads.ts';
import type { LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import { IncomingMail } from './incoming-mail.ts';
import type { MailExpiry } from './mail-expiry.ts';
import { OutgoingMail } from './outgoing-mail.ts';
import { Presence } from './presence.ts';
import { RemoteTasks } from './remote-tasks.ts';

type PayloadHandlers = { [Type in Payload['type']]: (peer: Peer, payload: PayloadOf<Type>) => void };

/** What hubs exchange over links: presence, mail and tasks. */
export interface Exchange {
  presence: Presence;
  outgoingMail: OutgoingMail;
  remoteTasks: RemoteTasks;
  applyPayload(peer: Peer, payload: Payload): void;
  /** Marks a host as having left, and fails the mail that waits for it. */
  removePeer(peer: Peer, reason: string): void;
}

/** Connects the hub's mail, tasks and roster to the outbox, and gives each type of incoming payload its handler. */
export function createExchange(services: LinkServices, table: LinkTable, outbox: Outbox, expiry: MailExpiry): Exchange {
  const presence = new Presence(services, table, outbox);
  const outgoingMail = new OutgoingMail(services, table, outbox, expiry);
  const incomingMail = new IncomingMail(services, table, outbox, outgoingMail);
  const remoteTasks = new RemoteTasks(services, table, outbox);
  const removePeer = (peer: Peer, reason: string): void => {
    table.markLeft(peer);
    outgoingMail.failMailTo(peer, reason);
    services.store.emitUnstored('link.changed', { link: peer.link });
  };
  const handlers: PayloadHandlers = {
    presence: (peer, payload) => presence.receive(peer, payload),
    left: (peer) => removePeer(peer, `${peer.alias} left the link`),
    mail: (peer, payload) => incomingMail.receiveMail(peer, payload),
    receipt: (peer, payload) => incomingMail.receiveReceipt(peer, payload),
    cancel: (peer, payload) => incomingMail.receiveCancellation(peer, payload),
    'task.offer': (peer, payload) => remoteTasks.receiveOffer(peer, payload),
    'task.withdraw': (peer, payload) => remoteTasks.receiveWithdrawal(peer, payload),
    'task.news': (peer, payload) => remoteTasks.receiveStatus(peer, payload),
    'task.comment': (peer, payload) => remoteTasks.receiveComment(peer, payload),
  };
  // TypeScript cannot see that the handler and the payload belong to the same type.
  const applyPayload = (peer: Peer, payload: Payload): void =>
    (handlers[payload.type] as Exchange['applyPayload'])(peer, payload);
  return { presence, outgoingMail, remoteTasks, applyPayload, removePeer };
}
