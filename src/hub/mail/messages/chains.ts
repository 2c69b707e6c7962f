import { HUMAN } from '../../../api/records/mail.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';

// An outside agent's turns cannot be seen, so its part in a chain is taken to end with silence.
const OUTSIDE_MEMORY_MS = 10 * 60_000;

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
  readonly #following = new Map<string, { chain: string; until: number }>();

  constructor(private readonly store: Store) {}

  chainOf(sender: string): string {
    const followed = this.#following.get(sender);
    return sender !== HUMAN && followed && followed.until > Date.now() ? followed.chain : newId();
  }

  join(agent: string, chain: string = newId()): void {
    this.#following.set(agent, { chain, until: Number.POSITIVE_INFINITY });
  }

  joinTemporarily(agent: string, chain: string): void {
    this.#following.set(agent, { chain, until: Date.now() + OUTSIDE_MEMORY_MS });
  }

  /** Counts a turn, unless the chain has had its `limit`. */
  tryCountTurn(chain: string, limit: number): boolean {
    const count = this.countOf(chain);
    if (count.turns >= limit) return false;
    this.#save({ ...count, turns: count.turns + 1 });
    return true;
  }

  /** Gives the chain its `limit` of turns again, and at least `waiting`, so that a limit of 0 can be passed. */
  startNewRound(chain: string, limit: number, waiting: number): void {
    this.#save({ id: chain, round: this.countOf(chain).round + 1, turns: Math.min(0, limit - waiting) });
  }

  countOf(id: string): ChainCount {
    return this.store.get('SELECT id, round, turns FROM chains WHERE id = ?', id) ?? { id, round: 0, turns: 0 };
  }

  /** Takes another hub's count, if that is further on. */
  mergeRemoteCount(theirs: ChainCount): void {
    const ours = this.countOf(theirs.id);
    if ((theirs.round - ours.round || theirs.turns - ours.turns) > 0) this.#save(theirs);
  }

  #save({ id, round, turns }: ChainCount): void {
    this.store.run('INSERT OR REPLACE INTO chains (id, round, turns) VALUES (?, ?, ?)', id, round, turns);
  }
}
