import type { Roster } from '../agents/roster.ts';
import type { Budget } from '../agents/usage/budget.ts';
import type { LazyLinks } from '../links/lazy-links.ts';
import type { Webhooks } from '../links/webhooks/webhooks.ts';
import type { Store } from '../store/store.ts';
import type { Diffs } from '../workspace/diffs/diffs.ts';
import type { Warnings } from './store-protection/warnings.ts';

export interface HealthServices {
  links: LazyLinks;
  webhooks: Webhooks;
  root: string;
  store: Store;
  roster: Roster;
  budget: Budget;
  diffs: Diffs;
  warnings: Warnings;
}
