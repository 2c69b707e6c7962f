import { HUMAN } from '../../api/records/mail.ts';
import { everHostedNames } from '../agents/launch/history.ts';
import type { Roster } from '../agents/roster.ts';
import type { Chains } from '../mail/messages/chains.ts';
import type { Deliveries } from '../mail/messages/deliveries.ts';
import type { Messages } from '../mail/messages/messages.ts';
import type { Directory } from '../mail/routing/directory.ts';
import type { Mailer } from '../mail/routing/mailer.ts';
import type { Store } from '../store/store.ts';
import type { Tasks } from '../teamwork/tasks/tasks.ts';
import type { Reservations } from '../workspace/reservations/reservations.ts';

export interface LinkServices {
  root: string;
  store: Store;
  roster: Roster;
  directory: Directory;
  deliveries: Deliveries;
  messages: Messages;
  chains: Chains;
  mailer: Mailer;
  reservations: Reservations;
  tasks: Tasks;
}

/**
 * Whether mail from a link may be addressed to `name`. Mail that waited for this hub arrives before its agents have
 * started again, so any agent that has ever run here counts.
 */
export function isLocalRecipient({ store, roster, directory }: LinkServices, name: string): boolean {
  return (
    name === HUMAN ||
    roster.find(name) !== undefined ||
    directory.isOutside(name) ||
    everHostedNames(store).includes(name)
  );
}
