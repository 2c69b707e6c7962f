import type { Payload, PayloadOf } from '../protocol/payloads.ts';
import type { Parts } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';
import { MailIn } from './incoming-mail.ts';
import type { Expiry } from './mail-expiry.ts';
import { MailOut } from './outgoing-mail.ts';
import { Presence } from './presence.ts';
import { HandOver } from './remote-tasks.ts';

type Appliers = { [Type in Payload['type']]: (peer: Peer, payload: PayloadOf<Type>) => void };

export interface Exchange {
  presence: Presence;
  mailOut: MailOut;
  handOver: HandOver;
  apply(peer: Peer, payload: Payload): void;
  /** Ends what waits on a host. */
  partWith(peer: Peer, reason: string): void;
}

/** Joins the hub's mail, tasks and roster to the outbox, and says what each payload does. */
export function createExchange(parts: Parts, table: LinkTable, outbox: Outbox, expiry: Expiry): Exchange {
  const presence = new Presence(parts, table, outbox);
  const mailOut = new MailOut(parts, table, outbox, expiry);
  const mailIn = new MailIn(parts, table, outbox, mailOut);
  const handOver = new HandOver(parts, table, outbox);
  const partWith = (peer: Peer, reason: string): void => {
    table.markLeft(peer);
    mailOut.giveUpOn(peer, reason);
    parts.store.announce('link.changed', { link: peer.link });
  };
  const appliers: Appliers = {
    presence: (peer, payload) => presence.hear(peer, payload),
    left: (peer) => partWith(peer, `${peer.alias} left the link`),
    mail: (peer, payload) => mailIn.mail(peer, payload),
    receipt: (peer, payload) => mailIn.receipt(peer, payload),
    cancel: (peer, payload) => mailIn.cancel(peer, payload),
    'task.offer': (peer, payload) => handOver.offer(peer, payload),
    'task.withdraw': (peer, payload) => handOver.withdraw(peer, payload),
    'task.news': (peer, payload) => handOver.news(peer, payload),
    'task.comment': (peer, payload) => handOver.comment(peer, payload),
  };
  // TypeScript cannot see that the applier and the payload belong to the same type.
  const apply = (peer: Peer, payload: Payload): void => (appliers[payload.type] as Exchange['apply'])(peer, payload);
  return { presence, mailOut, handOver, apply, partWith };
}
