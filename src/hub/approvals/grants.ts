import type { Grant } from '../../api/records/approvals.ts';
import { ColabError } from '../../lib/errors.ts';
import { newId, now } from '../store/ids.ts';
import type { Store } from '../store/store.ts';
import type { ApprovalRequest } from './approvals.ts';

/**
 * The commands that the human allows an agent to repeat. A grant ends when its agent stops, so grants are not stored.
 */
export class Grants {
  readonly #grants = new Map<string, Grant>();

  constructor(private readonly store: Store) {}

  list(): Grant[] {
    return [...this.#grants.values()];
  }

  give(request: ApprovalRequest): void {
    const { agent, subject: command, cwd, rule } = request;
    const grant = { id: newId(), agent, command, cwd, rule, createdAt: now(), uses: 0 };
    this.#grants.set(keyOf(request), grant);
    this.store.emit('grant.given', { grant: grant.id, agent });
  }

  /** The grant that covers a request, if there is one. It counts the use. */
  use(request: ApprovalRequest): Grant | undefined {
    const grant = this.#grants.get(keyOf(request));
    if (grant) grant.uses += 1;
    return grant;
  }

  revokeAllOf(name: string): void {
    for (const { id, agent } of this.list()) if (agent === name) this.revoke(id);
  }

  revoke(idPrefix: string): Grant {
    const [match, other] = [...this.#grants].filter(([, { id }]) => id.startsWith(idPrefix));
    if (!match || other)
      throw new ColabError(
        `${match ? 'More than one' : 'No'} grant has the id ${idPrefix}. "colab grants" lists them.`,
      );
    const [key, grant] = match;
    this.#grants.delete(key);
    this.store.emit('grant.ended', { grant: grant.id, agent: grant.agent });
    return grant;
  }
}

/**
 * A grant does not cover the same command in another folder, or one that reaches the danger through other scripts
 * (`via`).
 */
function keyOf({ agent, kind, subject, cwd, rule, via }: ApprovalRequest): string {
  return JSON.stringify([agent, kind, subject, cwd, rule, via]);
}
