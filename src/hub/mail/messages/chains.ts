import { HUMAN } from '../../../api/records/mail.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

// colab cannot see an outside agent's turns, so that agent is taken to have left its chain after this long.
const TEMPORARY_MEMBERSHIP_MS = 10 * 60_000;

/** How far a chain has gone. Each `/continue` begins a round. */
export interface ChainCount {
  id: string;
  round: number;
  turns: number;
}

/**
 * A chain is all that follows from one message of the human. Its agent-to-agent turns are counted
 * together, however many agents take part and however it branches.
 */
export class Chains {
  readonly #chainByAgent = new Map<string, { chain: string; until: number }>();

  constructor(private readonly store: Store) {}

  /** The chain that the sender's next message belongs to. Each message of the human starts a new chain. */
  chainOf(sender: string): string {
    const joined = this.#chainByAgent.get(sender);
    return sender !== HUMAN && joined && joined.until > Date.now() ? joined.chain : newId();
  }

  /** Puts a hosted agent in a chain, by default a new one, until it joins another. */
  join(agent: string, chain: string = newId()): void {
    this.#chainByAgent.set(agent, { chain, until: Number.POSITIVE_INFINITY });
  }

  joinTemporarily(agent: string, chain: string): void {
    this.#chainByAgent.set(agent, { chain, until: Date.now() + TEMPORARY_MEMBERSHIP_MS });
  }

  /** Counts a turn. Returns false, and counts nothing, if the chain has reached `limit`. */
  tryCountTurn(chain: string, limit: number): boolean {
    const count = this.countOf(chain);
    if (count.turns >= limit) return false;
    this.#save({ ...count, turns: count.turns + 1 });
    return true;
  }

  /** Allows the chain `limit` more turns, and at least `waiting`, so that `/continue` works with a limit of 0 too. */
  startNewRound(chain: string, limit: number, waiting: number): void {
    this.#save({ id: chain, round: this.countOf(chain).round + 1, turns: Math.min(0, limit - waiting) });
  }

  countOf(id: string): ChainCount {
    return this.store.get('SELECT id, round, turns FROM chains WHERE id = ?', id) ?? { id, round: 0, turns: 0 };
  }

  /** Adopts a linked hub's count of the chain, if that count is ahead of this hub's. */
  mergeRemoteCount(theirs: ChainCount): void {
    const ours = this.countOf(theirs.id);
    if ((theirs.round - ours.round || theirs.turns - ours.turns) > 0) this.#save(theirs);
  }

  #save({ id, round, turns }: ChainCount): void {
    this.store.run('INSERT OR REPLACE INTO chains (id, round, turns) VALUES (?, ?, ?)', id, round, turns);
  }
}
