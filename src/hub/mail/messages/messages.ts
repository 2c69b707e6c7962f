import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { LazyList } from '../../../api/protocol/paging.ts';
import type { Importance, MentionedFile, Message } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { truncateText } from '../../../lib/text/phrases.ts';
import { newId, now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { Addressee, Deliveries } from './deliveries.ts';
import { indexMessage } from './search.ts';
import type { Threads } from './threads.ts';

export interface Draft {
  /** Mail from another hub keeps its id. */
  id?: string;
  kind: Message['kind'];
  from: string;
  thread: string;
  chain: string;
  subject?: string;
  body: string;
  recipients: Addressee[];
  replyTo?: string;
  importance?: Importance;
  ackRequired?: boolean;
  replyRequired?: boolean;
  files?: MentionedFile[];
  /** The text of the mentioned files, as it was when the message was sent. */
  inlined?: string;
}

type Row = Omit<Message, 'files' | 'recipients' | 'ackRequired' | 'replyRequired'> & {
  files: string;
  ackRequired: number;
  replyRequired: number;
};

const SELECT = `SELECT id, seq, thread, kind, sender AS "from", subject, body, reply_to AS replyTo, importance,
  ack_required AS ackRequired, reply_required AS replyRequired, files, created_at AS createdAt FROM messages`;

export class Messages {
  constructor(
    private readonly store: Store,
    private readonly deliveries: Deliveries,
    private readonly threads: Threads,
  ) {}

  /** Stores the message and queues it for each recipient. Returns its id. */
  post(draft: Draft): string {
    const {
      kind,
      from,
      thread,
      chain,
      subject,
      body,
      recipients,
      replyTo,
      importance = 'normal',
      files = [],
      inlined = '',
    } = draft;
    const [id, to] = [draft.id ?? newId(), recipients.map(({ name }) => name)];
    this.store.transaction(() => {
      const { lastInsertRowid } = this.store.run(
        `INSERT INTO messages (id, thread, chain, kind, sender, subject, body, reply_to, importance, ack_required,
           reply_required, files, inlined, created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        [id, thread, chain, kind, from, subject || null, body, replyTo, importance],
        [
          Number(draft.ackRequired ?? false),
          Number(draft.replyRequired ?? false),
          JSON.stringify(files),
          inlined,
          now(),
        ],
      );
      const seq = Number(lastInsertRowid);
      for (const recipient of recipients) this.deliveries.add(id, recipient);
      this.threads.add(thread, seq, from);
      indexMessage(this.store, seq, { from, to, thread, subject, body });
      this.store.emit('message.posted', { message: id, thread, from, to });
    });
    return id;
  }

  get(idStart: string): Message {
    const [row, other] = this.store.all<Row>(`${SELECT} WHERE id >= @idStart AND id < @idStart || '~' LIMIT 2`, {
      idStart,
    });
    if (!row) throw new ColabError(`No message has the id ${idStart}.`);
    if (other) throw new ColabError(`More than one message's id starts with ${idStart}. Give more of it.`);
    return this.#toMessage(row);
  }

  lastReplyTo(id: string, sender: string): string | undefined {
    const sql = 'SELECT id FROM messages WHERE reply_to = ? AND sender = ? ORDER BY seq DESC';
    return this.store.get<{ id: string }>(sql, id, sender)?.id;
  }

  /** Hides all the messages so far from the chat. Threads and search still have them. */
  archive(): void {
    this.store.remember('archived', this.store.get<{ seq: number }>('SELECT max(seq) AS seq FROM messages')?.seq);
  }

  list({ thread, ids, before, archived, bodyLength, limit }: ParsedInputOf<'mail.list'>): LazyList<Message> {
    const conditions = [
      thread !== undefined && 'thread = @thread',
      ids !== undefined && 'id IN (SELECT value FROM json_each(@ids))',
      before !== undefined && 'seq < @before',
      !archived && thread === undefined && ids === undefined && 'seq > @first',
    ];
    const where = conditions.filter(Boolean).join(' AND ') || 'true';
    const rows = this.store.all<{ seq: number }>(
      `SELECT seq FROM messages WHERE ${where} ORDER BY seq DESC LIMIT @limit`,
      {
        thread,
        ids: JSON.stringify(ids),
        before,
        limit,
        first: this.store.recall('archived') ?? 0,
      },
    );
    return this.listBySeqs(rows.map(({ seq }) => seq).reverse(), bodyLength);
  }

  /** The messages with these sequence numbers, in the order given, each body cut to `bodyLength`. */
  listBySeqs(seqs: number[], bodyLength = Number.POSITIVE_INFINITY): LazyList<Message> {
    return new LazyList(seqs.map(String), (index) => {
      const row = this.store.get<Row>(`${SELECT} WHERE seq = ?`, seqs[index]);
      if (!row) return undefined;
      const body = truncateText(row.body, bodyLength);
      const omitted = row.body.length - body.length;
      return this.#toMessage({ ...row, body, ...(omitted > 0 && { omitted }) });
    });
  }

  #toMessage(row: Row): Message {
    return {
      ...row,
      ackRequired: row.ackRequired === 1,
      replyRequired: row.replyRequired === 1,
      files: JSON.parse(row.files),
      recipients: this.deliveries.receiptsFor(row.id),
    };
  }
}
