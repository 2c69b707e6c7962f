import { isRelay } from '../../../api/message-origins.ts';
import { HUMAN } from '../../../api/records/mail.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Budget } from '../../agents/usage/budget.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery } from '../messages/deliveries.ts';

interface Services {
  store: Store;
  deliveries: Deliveries;
  chains: Chains;
  budget: Budget;
  settings: LiveSettings;
}

/**
 * Applies the relay limit and the budget to mail that is not from the human. Mail past a limit is paused, not dropped.
 */
export class AutoTurnLimits {
  constructor(private readonly services: Services) {}

  /** Counts the delivery as a turn, or pauses it and returns false. */
  admit(delivery: Delivery): boolean {
    const { deliveries, chains, budget, settings } = this.services;
    if (delivery.from === HUMAN) return true;
    const isOverLimit = (): boolean =>
      isRelay(delivery) && !chains.tryCountTurn(delivery.chain, settings.current.maxAutoTurns);
    const reason = budget.isSpent ? 'the budget is spent' : isOverLimit() && 'the relay limit is reached';
    if (reason) deliveries.move(delivery, 'paused', `${reason}; /continue`);
    return !reason;
  }

  /** Renews the limits and queues the paused mail again, for `/continue`. Returns how many messages were queued. */
  resumePaused(): number {
    const { store, deliveries, chains, budget, settings } = this.services;
    return store.transaction(() => {
      if (budget.isSpent) budget.renew();
      const paused = deliveries.select(['paused'], {});
      for (const chain of new Set(paused.map((delivery) => delivery.chain))) {
        chains.startNewRound(
          chain,
          settings.current.maxAutoTurns,
          paused.filter((other) => other.chain === chain).length,
        );
      }
      for (const delivery of paused) deliveries.move(delivery, 'queued');
      return paused.length;
    });
  }
}
