import type { BudgetState } from '../../../api/records/teamwork.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { UsageTracker } from './tracker.ts';

const WARN_AT_PERCENT = 80;

interface BudgetPeriod {
  since: string;
  /** The highest percentage that the user has been warned of. The field's name is stored. */
  told: number;
}

/**
 * What all the agents together may use, counted from the last `/fresh`, or the last
 * `/continue` after the budget was spent.
 */
export class Budget {
  constructor(
    private readonly store: Store,
    private readonly usageTracker: UsageTracker,
    private readonly settings: LiveSettings,
  ) {}

  get isSpent(): boolean {
    return (this.state()?.percent ?? 0) >= 100;
  }

  state(): BudgetState | null {
    const limits = this.settings.current.budget;
    if (limits.tokens === 0 && limits.usd === 0) return null;
    const { input, output, cost } = this.usageTracker.total({ since: this.#period().since });
    const [tokens, usd] = [
      { used: input + output, limit: limits.tokens },
      { used: cost ?? 0, limit: limits.usd },
    ] as const;
    return {
      tokens,
      usd,
      percent: Math.floor(100 * Math.max(...[tokens, usd].map(({ used, limit }) => limit && used / limit))),
    };
  }

  renew(): void {
    this.store.remember('budget', { since: now(), told: 0 });
    if (this.state()) this.store.emit('budget.renewed', {});
  }

  #period(): BudgetPeriod {
    return this.store.recall<BudgetPeriod>('budget') ?? { since: '', told: 0 };
  }

  /** Emits a warning when the use has passed 80% or 100% of the budget. */
  warnIfNeeded(): void {
    const percent = this.state()?.percent ?? 0;
    const threshold = [100, WARN_AT_PERCENT].find((each) => percent >= each) ?? 0;
    if (threshold <= this.#period().told) return;
    this.store.transaction(() => {
      this.store.remember('budget', { ...this.#period(), told: threshold });
      if (threshold === 100) this.store.emit('budget.spent', {});
      else this.store.emit('budget.warned', { percent });
    });
  }
}
