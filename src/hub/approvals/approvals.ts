import type { Approval, ApprovalStatus } from '../../api/records/approvals.ts';
import { summarizeApproval } from '../../api/records/approvals.ts';
import { COLAB } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import { excerpt, listFirstFew } from '../../lib/text/phrases.ts';
import { newId, now } from '../store/ids.ts';
import type { Store } from '../store/store.ts';

/** A call to put to the human, before it is stored. */
export type ApprovalRequest = Pick<
  Approval,
  'agent' | 'kind' | 'rule' | 'reason' | 'subject' | 'span' | 'change' | 'via' | 'impact' | 'cwd'
>;
type Row = Omit<Approval, 'span' | 'via' | 'impact'> & { span: string; via: string; impact: string };

const SELECT = `SELECT id, agent, kind, rule, reason, subject, span, change, via, impact, cwd, status,
  created_at AS createdAt, decided_at AS decidedAt, decided_by AS decidedBy, note FROM approvals`;

/** The stored requests: those that wait for the human, and the audit trail of those that were decided. */
export class Approvals {
  readonly #waiters = new Map<string, (approval: Approval) => void>();

  constructor(private readonly store: Store) {
    for (const { id } of this.pending()) this.decide(id, 'denied', COLAB, 'The hub stopped before it was decided.');
  }

  pending(): Approval[] {
    return this.store.all<Row>(`${SELECT} WHERE status = 'pending' ORDER BY seq`).map(fromRow);
  }

  audit({ agent, limit }: { agent?: string; limit: number }): Approval[] {
    const sql = `${SELECT} WHERE agent = coalesce(?, agent) ORDER BY seq DESC LIMIT ?`;
    return this.store.all<Row>(sql, agent, limit).map(fromRow).reverse();
  }

  /** Stores a request as pending. `decided` resolves once it is decided. */
  open(request: ApprovalRequest): { id: string; decided: Promise<Approval> } {
    const id = this.store.transaction(() => {
      const approval = this.#insert(request);
      this.store.emit('approval.requested', {
        approval,
        agent: request.agent,
        rule: request.rule,
        gist: summarizeApproval(request),
      });
      return approval;
    });
    return { id, decided: new Promise((resolve) => this.#waiters.set(id, resolve)) };
  }

  /** Stores a call that was decided without waiting for anyone. */
  recordDecided(request: ApprovalRequest, status: 'approved' | 'denied', by: string, note: string): Approval {
    return this.store.transaction(() => this.decide(this.#insert(request), status, by, note));
  }

  /** Only the first decision on a request counts. The agent gets it only once it is stored. */
  decide(id: string, status: Exclude<ApprovalStatus, 'pending'>, by: string, note?: string): Approval {
    const approval = this.store.transaction(() => {
      const sql = `UPDATE approvals SET status = ?, decided_at = ?, decided_by = ?, note = ?
        WHERE id = ? AND status = 'pending'`;
      const { changes } = this.store.run(sql, status, now(), by, note || null, id);
      const decided = this.#find(id);
      if (changes > 0)
        this.store.emit('approval.decided', {
          approval: id,
          agent: decided.agent,
          rule: decided.rule,
          gist: summarizeApproval(decided),
          status,
        });
      return decided;
    });
    this.#waiters.get(id)?.(approval);
    this.#waiters.delete(id);
    return approval;
  }

  /** The one pending request whose id starts with `idPrefix`. Throws if none does, or several do. */
  findPending(idPrefix: string = ''): Approval {
    const [match, ...others] = this.pending().filter(({ id }) => id.startsWith(idPrefix));
    if (match && others.length === 0) return match;
    if (match) {
      const listed = [match, ...others].map(
        (each) => `${each.id} (${each.agent}: ${excerpt(summarizeApproval(each), 40)})`,
      );
      throw new ColabError(`${listed.length} requests match. Give the id of one: ${listFirstFew(listed)}.`);
    }
    if (idPrefix === '') throw new ColabError('No request is waiting.');
    const { status, decidedBy } = this.#find(idPrefix);
    throw new ColabError(`Request ${idPrefix} was already ${status} by ${decidedBy}.`);
  }

  #insert(request: ApprovalRequest): string {
    const id = newId();
    const [span, via, impact] = [request.span, request.via, request.impact].map((value) => JSON.stringify(value));
    this.store.run(
      `INSERT INTO approvals (id, agent, kind, rule, reason, subject, span, change, via, impact, cwd, status, created_at)
       VALUES (@id, @agent, @kind, @rule, @reason, @subject, @span, @change, @via, @impact, @cwd, 'pending', @at)`,
      { ...request, id, span, via, impact, at: now() },
    );
    return id;
  }

  #find(idPrefix: string): Approval {
    const row = this.store.get<Row>(`${SELECT} WHERE id >= @idPrefix AND id < @idPrefix || '~'`, { idPrefix });
    if (!row) throw new ColabError(`No request has the id ${idPrefix}. "colab approvals" lists those that wait.`);
    return fromRow(row);
  }
}

function fromRow(row: Row): Approval {
  return { ...row, span: JSON.parse(row.span), via: JSON.parse(row.via), impact: JSON.parse(row.impact) };
}
