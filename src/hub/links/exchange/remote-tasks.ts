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

const OFFERED = ['told', 'title', 'description', 'priority', 'dueAt'] as const;

/** A task for a remote agent is copied to its hub once it is ready. That hub reports back, and this one keeps it. */
export class RemoteTasks {
  constructor(
    private readonly parts: LinkServices,
    private readonly table: LinkTable,
    private readonly outbox: Outbox,
  ) {}

  forwardUpdate(before: StoredTask, after: StoredTask): void {
    const { id, title, description, priority, dueAt, createdBy } = after;
    const [had, has] = [remoteHolderOf(before), remoteHolderOf(after)];
    if (had && had !== has) this.#send(had, { type: 'task.withdraw', id, chain: this.#chain() });
    if (has && (had !== has || OFFERED.some((field) => before[field] !== after[field]))) {
      const fields = { assignee: splitAddress(has).name, title, description, priority, dueAt };
      this.#send(has, { type: 'task.offer', id, from: localName(createdBy), chain: this.#chain(), fields });
    }
    const news = isRemote(createdBy) && this.parts.tasks.currentActor.name !== createdBy && newsOf(before, after);
    if (news) this.#send(createdBy, { type: 'task.news', id, chain: this.#chain(), news });
  }

  forwardComment({ id, createdBy, told }: StoredTask, author: string, body: string): void {
    for (const other of [createdBy, told].filter(isRemote)) {
      if (splitAddress(other).host !== splitAddress(author).host)
        this.#send(other, { type: 'task.comment', id, chain: this.#chain(), from: localName(author), body });
    }
  }

  receiveOffer(peer: Peer, { id, from, chain, fields }: PayloadOf<'task.offer'>): void {
    const { tasks } = this.parts;
    const { assignee } = fields;
    const creator = tasks.find(id)?.createdBy ?? `${from}@${peer.alias}`;
    if (isLocalRecipient(this.parts, assignee) && this.table.exposes(peer.link, assignee) && isOn(peer, creator)) {
      tasks.upsertRemoteTask(this.#actor(creator, chain), id, fields);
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
    const task = this.parts.tasks.find(id);
    if (task && !isFinished(task) && isOn(peer, task.createdBy))
      this.parts.tasks.finish(this.#actor(task.createdBy, chain), { id }, 'cancelled');
  }

  receiveStatus(peer: Peer, { id, chain, news }: PayloadOf<'task.news'>): void {
    const { tasks } = this.parts;
    const task = tasks.find(id);
    const holder = task && remoteHolderOf(task);
    if (!holder || !isOn(peer, holder)) return;
    const actor = this.#actor(holder, chain);
    if (news === 'claimed') tasks.claim(actor, id);
    else if (news === 'done') tasks.finish(actor, { id }, 'done');
    else tasks.release(actor, { id });
  }

  /** Only a host that was given the task knows its id. */
  receiveComment({ alias }: Peer, { id, chain, from, body }: PayloadOf<'task.comment'>): void {
    if (this.parts.tasks.find(id)) this.parts.tasks.comment(this.#actor(`${from}@${alias}`, chain), id, body);
  }

  #actor(name: string, chain: ChainCount): Actor {
    this.parts.chains.mergeRemoteCount(chain);
    return { name, chain: chain.id };
  }

  #chain(): ChainCount {
    return this.parts.chains.countOf(this.parts.tasks.currentActor.chain ?? newId());
  }

  #send(address: string, payload: Payload): void {
    const peer = this.table.findPeer(splitAddress(address).host);
    if (peer) this.outbox.sendTo(peer, payload);
  }
}

function remoteHolderOf(task: StoredTask): string | undefined {
  return isRemote(task.told) && !isFinished(task) ? task.told : undefined;
}

function newsOf(before: StoredTask, after: StoredTask): PayloadOf<'task.news'>['news'] | undefined {
  if (before.assignee !== null && after.assignee === null) return 'released';
  if (after.status === before.status || after.status === 'open') return undefined;
  return after.status === 'cancelled' ? 'released' : after.status;
}

function isOn({ alias }: Peer, address: string): boolean {
  return splitAddress(address).host === alias;
}

// A hub cannot speak for a third host.
function localName(name: string): string {
  return isRemote(name) ? COLAB : name;
}
