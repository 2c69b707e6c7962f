import { EventEmitter } from 'node:events';
import { HANDED_TO_PREFIX } from '../../../api/describe/outage.ts';
import type { DeliveryState, Message, Recipient } from '../../../api/records/mail.ts';
import type { Store } from '../../store/store.ts';

/**
 * Where a delivery stands, in more detail than the state that users see.
 * - `parked`: wakes nobody, and goes along with the recipient's next message.
 * - `paused`: stopped by the relay limit or the budget, until `/continue`.
 * - `typing`: stored before the first key is sent, so that a crash can never cause a second typing.
 */
export type Stage = DeliveryState | 'parked' | 'paused' | 'typing' | 'cancelled';

const NEXT_STAGES: Record<Stage, Stage[]> = {
  queued: ['paused', 'typing', 'delivered', 'failed', 'cancelled'],
  parked: ['delivered', 'cancelled'],
  paused: ['queued', 'delivered', 'cancelled'],
  typing: ['delivered', 'failed'],
  // The agent's prompt hook may still confirm a message whose typing seemed to fail.
  failed: ['queued', 'delivered', 'cancelled'],
  delivered: ['delivered', 'answered'],
  answered: [],
  cancelled: [],
};

/** The reasons that a receipt gives for a queued message when nothing holds the message up. */
export const UNOBSTRUCTED_REASONS = { next: 'waiting its turn', typing: 'being typed' };

const PUBLIC_STATES: Partial<Record<Stage, { state: DeliveryState; reason: string }>> = {
  parked: { state: 'queued', reason: 'it goes with its next message' },
  typing: { state: 'queued', reason: UNOBSTRUCTED_REASONS.typing },
  cancelled: { state: 'failed', reason: 'cancelled' },
};

/** One message on its way to one recipient. */
export interface Delivery {
  message: string;
  recipient: string;
  from: string;
  kind: Message['kind'];
  thread: string;
  chain: string;
  subject: string | null;
  importance: Message['importance'];
  /** Why the delivery was in its stage when this record was read. */
  reason: string | null;
  /** This and `replyRequired` are SQLite's booleans, 0 or 1. */
  ackRequired: number;
  replyRequired: number;
}

/** A recipient of a message that is about to be stored. */
export interface Addressee {
  name: string;
  /** The part of the body that this recipient gets, when that is not all of it. */
  text?: string;
  cc?: boolean;
  parked?: boolean;
  /** The sender waits for a reply or an acknowledgement. */
  owed?: boolean;
}

/** Selects deliveries by message, by recipient or by both. `id` is a message's id, or the start of one. */
export interface DeliverySelection {
  id?: string;
  agent?: string;
}

const SELECT = `SELECT d.message, d.recipient, d.reason, m.sender AS "from", m.kind, m.thread, m.chain, m.subject, m.importance,
  m.ack_required AS ackRequired, m.reply_required AS replyRequired
  FROM deliveries d JOIN messages m ON m.id = d.message`;

interface DeliveriesEvents {
  /** Emitted inside the transaction that makes the change. */
  changed: [delivery: Delivery];
}

/** The table of deliveries, and the stages that each may move through. */
export class Deliveries extends EventEmitter<DeliveriesEvents> {
  constructor(
    private readonly store: Store,
    private readonly whyQueued: (recipient: string) => string,
  ) {
    super();
  }

  add(message: string, { name, text, cc, parked, owed }: Addressee): void {
    const sql = 'INSERT INTO deliveries (message, recipient, text, stage, cc, owed) VALUES (?, ?, ?, ?, ?, ?)';
    this.store.run(sql, message, name, text, parked ? 'parked' : 'queued', cc ? 1 : 0, owed ? 1 : 0);
  }

  /** The recipient's oldest deliveries in these stages, at most `limit` of them. */
  waitingFor(recipient: string, stages: Stage[], limit: number, importance?: Message['importance']): Delivery[] {
    const sql = `${SELECT.replace('SELECT', 'SELECT d.seq,')} WHERE d.stage = ? AND d.recipient = ?
      AND m.importance = coalesce(?, m.importance) ORDER BY d.seq LIMIT ?`;
    return stages
      .flatMap((stage) => this.store.all<Delivery & { seq: number }>(sql, stage, recipient, importance, limit))
      .sort((a, b) => a.seq - b.seq)
      .slice(0, limit);
  }

  countFor(recipient: string, stages: Stage[] = ['queued', 'parked', 'paused']): number {
    const sql = 'SELECT count(*) AS amount FROM deliveries WHERE stage = ? AND recipient = ?';
    const countOf = (stage: Stage): number => this.store.get<{ amount: number }>(sql, stage, recipient)?.amount ?? 0;
    return stages.reduce((sum, stage) => sum + countOf(stage), 0);
  }

  /** Every recipient with queued mail. Each costs one index look-up, however long its queue is. */
  queuedRecipients(after = ''): string[] {
    const sql = "SELECT recipient FROM deliveries WHERE stage = 'queued' AND recipient > ? ORDER BY recipient LIMIT 1";
    const next = this.store.get<{ recipient: string }>(sql, after)?.recipient;
    return next === undefined ? [] : [next, ...this.queuedRecipients(next)];
  }

  /** The deliveries that `recipient` has yet to reply to or acknowledge. */
  awaitingAnswerFrom(recipient: string): Delivery[] {
    return this.store.all(`${SELECT} WHERE d.owed = 1 AND d.recipient = ? ORDER BY d.seq`, recipient);
  }

  /** The oldest delivery that an agent has received, still owes a response to, and has not been reminded of. */
  nextUnreminded(): (Delivery & { createdAt: string }) | undefined {
    const select = SELECT.replace('SELECT', 'SELECT m.created_at AS createdAt,').replace(
      'deliveries d',
      'deliveries d INDEXED BY owed_deliveries',
    );
    return this.store.get(
      `${select} WHERE d.owed = 1 AND d.reminded = 0 AND d.stage = 'delivered' AND d.recipient != 'human' ORDER BY d.seq LIMIT 1`,
    );
  }

  noteReminded({ message, recipient }: Delivery): void {
    this.store.run('UPDATE deliveries SET reminded = 1 WHERE message = ? AND recipient = ?', message, recipient);
  }

  /** Cancels the delivery if it has not arrived yet. In either case, the recipient no longer owes a response. */
  withdraw(delivery: Delivery): void {
    this.move(delivery, 'cancelled');
    this.store.run(
      'UPDATE deliveries SET owed = 0 WHERE message = ? AND recipient = ?',
      delivery.message,
      delivery.recipient,
    );
  }

  markAnswered(delivery: Delivery): void {
    if (this.stageOf(delivery) !== 'delivered') this.move(delivery, 'delivered');
    this.move(delivery, 'answered');
  }

  acknowledge(delivery: Delivery, owesNothingMore: boolean): void {
    const { message, recipient } = delivery;
    this.store.transaction(() => {
      if (this.stageOf(delivery) !== 'delivered') this.move(delivery, 'delivered');
      const sql = 'UPDATE deliveries SET acknowledged = 1, owed = owed AND NOT ? WHERE message = ? AND recipient = ?';
      this.store.run(sql, Number(owesNothingMore), message, recipient);
      this.store.emit('message.acknowledged', { message, agent: recipient });
      this.emit('changed', delivery);
    });
  }

  cancelAllFor(agent: string): void {
    for (const delivery of this.select(['queued', 'parked', 'paused'], { agent })) this.move(delivery, 'cancelled');
  }

  /** Cancels the delivery, and queues its message for `to` instead. */
  transfer(delivery: Delivery, to: string): void {
    const { message, recipient } = delivery;
    const sql = `INSERT INTO deliveries (message, recipient, text, stage, cc, owed)
      SELECT message, ?, text, 'queued', cc, owed FROM deliveries WHERE message = ? AND recipient = ?`;
    this.store.run(sql, to, message, recipient);
    this.move(delivery, 'cancelled', `${HANDED_TO_PREFIX}${to}`);
    this.store.emit('delivery.changed', { message, agent: to, state: 'queued', reason: null });
  }

  find(message: string, recipient: string): Delivery | undefined {
    return this.store.get(`${SELECT} WHERE d.message = ? AND d.recipient = ?`, message, recipient);
  }

  select(stages: Stage[], { id = '', agent }: DeliverySelection): Delivery[] {
    return this.store.all(
      `${SELECT} WHERE d.stage IN (SELECT value FROM json_each(@stages)) AND instr(d.message, @id) = 1
       AND (@agent IS NULL OR d.recipient = @agent) ORDER BY d.seq`,
      { stages: JSON.stringify(stages), id, agent },
    );
  }

  contentOf({ message, recipient }: Delivery): { text: string; inlined: string } {
    const sql = `SELECT coalesce(d.text, m.body) AS text, m.inlined
      FROM deliveries d JOIN messages m ON m.id = d.message WHERE d.message = ? AND d.recipient = ?`;
    return this.store.get(sql, message, recipient) ?? { text: '', inlined: '' };
  }

  stageOf({ message, recipient }: Delivery): Stage | undefined {
    const sql = 'SELECT stage FROM deliveries WHERE message = ? AND recipient = ?';
    return this.store.get<{ stage: Stage }>(sql, message, recipient)?.stage;
  }

  /** Moves the delivery to `stage`. Returns false, and changes nothing, if that stage cannot follow the present one. */
  move(delivery: Delivery, stage: Stage, reason: string | null = null): boolean {
    return this.#setStage(delivery, stage, reason, (present) => NEXT_STAGES[present].includes(stage));
  }

  /** The only way back from `delivered`, for a message whose turn has ended in an error. */
  undoDelivered(delivery: Delivery, stage: 'failed' | 'parked', reason: string | null = null): boolean {
    return this.#setStage(delivery, stage, reason, (present) => present === 'delivered');
  }

  #setStage(delivery: Delivery, stage: Stage, reason: string | null, mayFollow: (present: Stage) => boolean): boolean {
    const { message, recipient } = delivery;
    return this.store.transaction(() => {
      const present = this.stageOf(delivery);
      if (!present || !mayFollow(present)) return false;
      const sql = `UPDATE deliveries SET stage = @stage, reason = @reason, owed = owed AND @stage NOT IN ('answered', 'cancelled')
        WHERE message = @message AND recipient = @recipient`;
      this.store.run(sql, { stage, reason, message, recipient });
      this.store.emit('delivery.changed', { message, agent: recipient, ...publicState(stage, reason) });
      this.emit('changed', delivery);
      return true;
    });
  }

  /** Records a receipt from a remote recipient's hub. Its state may follow any stage. */
  recordRemoteReceipt(message: string, { name, state, reason, acknowledged }: Omit<Recipient, 'paused' | 'cc'>): void {
    const sql = `UPDATE deliveries SET stage = ?, reason = ?, acknowledged = ?
      WHERE message = ? AND recipient = ? AND NOT (stage = 'cancelled' AND ? IN ('queued', 'failed'))`;
    if (this.store.run(sql, state, reason, Number(acknowledged), message, name, state).changes > 0)
      this.store.emit('delivery.changed', { message, agent: name, state, reason });
  }

  receiptsFor(message: string): Recipient[] {
    type Row = { name: string; stage: Stage; reason: string | null; cc: number; acknowledged: number };
    const sql =
      'SELECT recipient AS name, stage, reason, cc, acknowledged FROM deliveries WHERE message = ? ORDER BY seq';
    return this.store.all<Row>(sql, message).map(({ name, stage, reason, cc, acknowledged }) => ({
      name,
      ...publicState(stage, reason ?? (stage === 'queued' ? this.whyQueued(name) : null)),
      paused: stage === 'paused',
      cc: cc === 1,
      acknowledged: acknowledged === 1,
    }));
  }
}

function publicState(stage: Stage, reason: string | null): { state: DeliveryState; reason: string | null } {
  if (stage === 'cancelled' && reason?.startsWith(HANDED_TO_PREFIX)) return { state: 'failed', reason };
  return PUBLIC_STATES[stage] ?? { state: stage === 'paused' ? 'queued' : (stage as DeliveryState), reason };
}
