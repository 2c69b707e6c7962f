import { isRemote, splitAddress } from '../../../api/records/links.ts';
import { COLAB } from '../../../api/records/mail.ts';
import { isFinished } from '../../../api/records/tasks.ts';
import type { ChainCount } from '../../mail/messages/chains.ts';
import { newId } from '../../store/ids.ts';
import type { Actor } from '../../teamwork/tasks/notifier.ts';
import type { StoredTask } from '../../teamwork/tasks/table.ts';
import type { Payload, PayloadOf } from '../protocol/payloads.ts';
import { isLocalRecipient, type LinkServices } from '../services.ts';
import type { Outbox } from '../storage/outbox.ts';
import type { LinkTable, Peer } from '../storage/table.ts';

const OFFERED_FIELDS = ['told', 'title', 'description', 'priority', 'dueAt'] as const;

/**
 * Copies a task for a remote agent to that agent's hub once the task is ready. That hub reports its progress back, and
 * the hub that created the task keeps the original.
 */
export class RemoteTasks {
  constructor(
    private readonly services: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
  ) {}

  forwardUpdate(before: StoredTask, after: StoredTask): void {
    const { id, title, description, priority, dueAt, createdBy } = after;
    const [oldHolder, newHolder] = [remoteHolderOf(before), remoteHolderOf(after)];
    if (oldHolder && oldHolder !== newHolder)
      this.#send(oldHolder, { type: 'task.withdraw', id, chain: this.#currentChainCount() });
    if (newHolder && (oldHolder !== newHolder || OFFERED_FIELDS.some((field) => before[field] !== after[field]))) {
      const fields = { assignee: splitAddress(newHolder).name, title, description, priority, dueAt };
      this.#send(newHolder, {
        type: 'task.offer',
        id,
        from: localName(createdBy),
        chain: this.#currentChainCount(),
        fields,
      });
    }
    const news =
      isRemote(createdBy) && this.services.tasks.currentActor.name !== createdBy && statusChangeOf(before, after);
    if (news) this.#send(createdBy, { type: 'task.news', id, chain: this.#currentChainCount(), news });
  }

  forwardComment({ id, createdBy, told }: StoredTask, author: string, body: string): void {
    for (const other of [createdBy, told].filter(isRemote)) {
      if (splitAddress(other).host !== splitAddress(author).host)
        this.#send(other, {
          type: 'task.comment',
          id,
          chain: this.#currentChainCount(),
          from: localName(author),
          body,
        });
    }
  }

  receiveOffer(peer: Peer, { id, from, chain, fields }: PayloadOf<'task.offer'>): void {
    const { tasks } = this.services;
    const { assignee } = fields;
    const creator = tasks.find(id)?.createdBy ?? `${from}@${peer.alias}`;
    if (
      isLocalRecipient(this.services, assignee) &&
      this.table.exposes(peer.link, assignee) &&
      isOnHost(peer, creator)
    ) {
      tasks.upsertRemoteTask(this.#remoteActor(creator, chain), id, fields);
      return;
    }
    this.outbox.sendTo(peer, {
      type: 'task.comment',
      id,
      chain,
      from: COLAB,
      body: `${assignee} cannot take it here.`,
    });
    this.outbox.sendTo(peer, { type: 'task.news', id, chain, news: 'released' });
  }

  receiveWithdrawal(peer: Peer, { id, chain }: PayloadOf<'task.withdraw'>): void {
    const task = this.services.tasks.find(id);
    if (task && !isFinished(task) && isOnHost(peer, task.createdBy))
      this.services.tasks.finish(this.#remoteActor(task.createdBy, chain), { id }, 'cancelled');
  }

  receiveStatus(peer: Peer, { id, chain, news }: PayloadOf<'task.news'>): void {
    const { tasks } = this.services;
    const task = tasks.find(id);
    const holder = task && remoteHolderOf(task);
    if (!holder || !isOnHost(peer, holder)) return;
    const actor = this.#remoteActor(holder, chain);
    if (news === 'claimed') tasks.claim(actor, id);
    else if (news === 'done') tasks.finish(actor, { id }, 'done');
    else tasks.release(actor, { id });
  }

  /** The sender needs no check, since only a host that was given the task knows its id. */
  receiveComment({ alias }: Peer, { id, chain, from, body }: PayloadOf<'task.comment'>): void {
    if (this.services.tasks.find(id))
      this.services.tasks.comment(this.#remoteActor(`${from}@${alias}`, chain), id, body);
  }

  #remoteActor(name: string, chain: ChainCount): Actor {
    this.services.chains.mergeRemoteCount(chain);
    return { name, chain: chain.id };
  }

  #currentChainCount(): ChainCount {
    return this.services.chains.countOf(this.services.tasks.currentActor.chain ?? newId());
  }

  #send(address: string, payload: Payload): void {
    const peer = this.table.findPeer(splitAddress(address).host);
    if (peer) this.outbox.sendTo(peer, payload);
  }
}

function remoteHolderOf(task: StoredTask): string | undefined {
  return isRemote(task.told) && !isFinished(task) ? task.told : undefined;
}

function statusChangeOf(before: StoredTask, after: StoredTask): PayloadOf<'task.news'>['news'] | undefined {
  if (before.assignee !== null && after.assignee === null) return 'released';
  if (after.status === before.status || after.status === 'open') return undefined;
  return after.status === 'cancelled' ? 'released' : after.status;
}

function isOnHost({ alias }: Peer, address: string): boolean {
  return splitAddress(address).host === alias;
}

// A hub cannot speak for a third host, so a remote name is sent as colab's own.
function localName(name: string): string {
  return isRemote(name) ? COLAB : name;
}
