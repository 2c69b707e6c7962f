import { EventEmitter } from 'node:events';
import { isRemote } from '../../../api/records/links.ts';
import { COLAB, DEFAULT_THREAD, HUMAN } from '../../../api/records/mail.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Draft, Messages } from '../messages/messages.ts';
import type { Directory } from './directory.ts';
import type { SendLimits } from './send-limits.ts';

interface MailerEvents {
  /** Emitted inside the transaction that stores the message. */
  postedToRemotes: [message: string, recipients: string[]];
}

/** Posts messages whose recipients are known, colab's own notices among them. */
export class Mailer extends EventEmitter<MailerEvents> {
  constructor(
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly messages: Messages,
    private readonly chains: Chains,
    private readonly sendLimits: SendLimits,
  ) {
    super();
  }

  post(draft: Draft): string {
    for (const { name } of draft.recipients) {
      if (name !== HUMAN && this.directory.isOutside(name)) this.chains.joinTemporarily(name, draft.chain);
    }
    // Only a hosted agent can be woken, so only its mail is ever parked.
    const isHosted = (name: string): boolean => name !== HUMAN && !isRemote(name) && !this.directory.isOutside(name);
    const recipients = draft.recipients.map((each) => ({
      ...each,
      parked: each.parked && isHosted(each.name),
      // A remote recipient is reminded by its own hub, not this one.
      owed: each.owed && !isRemote(each.name),
    }));
    const remoteNames = recipients.map(({ name }) => name).filter(isRemote);
    if (remoteNames.length === 0) return this.messages.post({ ...draft, recipients });
    return this.store.transaction(() => {
      const id = this.messages.post({ ...draft, recipients });
      this.emit('postedToRemotes', id, remoteNames);
      return id;
    });
  }

  /** Posts mail from another hub. Its text is never read for mentions, so it can name no local file or agent. */
  postFromLinkedHub(draft: Draft): void {
    this.sendLimits.checkAndCount(
      undefined,
      draft.recipients.map(({ name }) => name),
    );
    this.post(draft);
  }

  /** Posts a line from colab in the chat, addressed to nobody. */
  postNotice(body: string, thread: string = DEFAULT_THREAD): void {
    this.post({ kind: 'notice', from: COLAB, thread, chain: newId(), body, recipients: [] });
  }

  /** Sends an agent a notice that reaches it even in the middle of a turn. */
  sendUrgent(agent: string, body: string): void {
    const recipients = this.directory.lookUp(agent) ? [{ name: agent }] : [];
    this.post({
      kind: 'notice',
      from: COLAB,
      thread: DEFAULT_THREAD,
      chain: newId(),
      body,
      recipients,
      importance: 'urgent',
    });
  }

  /** Sends a message that wakes its recipients. `overrides` may change any field, the sender too. Returns its id. */
  sendFromColab(to: string[], body: string, overrides: Partial<Draft> = {}): string {
    const recipients = to.map((name) => ({ name, owed: name === HUMAN }));
    return this.post({
      kind: 'message',
      from: COLAB,
      thread: DEFAULT_THREAD,
      chain: newId(),
      body,
      recipients,
      ...overrides,
    });
  }

  /** Sends an agent a notice that waits, and goes along with the agent's next message. */
  sendWithoutWaking(agent: string, body: string): void {
    this.sendFromColab([], body, { kind: 'notice', recipients: [{ name: agent, parked: true }] });
  }
}
