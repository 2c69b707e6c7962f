import type { CallContext, HandlersOf } from '../../../api/operations/index.ts';
import type { Chains } from '../../mail/messages/chains.ts';
import type { Actor } from './notifier.ts';
import { toPublicTask } from './table.ts';
import type { Tasks } from './tasks.ts';

export function taskHandlers({ tasks, chains }: { tasks: Tasks; chains: Chains }): HandlersOf<'tasks'> {
  const actor = ({ caller: { kind, name } }: CallContext): Actor =>
    kind === 'operator' ? { name } : { name, chain: chains.chainOf(name) };
  return {
    'tasks.create': (fields, call) => tasks.create(actor(call), fields),
    'tasks.edit': ({ id, ...fields }, call) => tasks.edit(actor(call), id, fields),
    'tasks.list': ({ show }, { caller }) => tasks.list(caller.name, show).map(toPublicTask),
    'tasks.get': ({ id }) => tasks.get(id),
    'tasks.claim': ({ id }, call) => tasks.claim(actor(call), id),
    'tasks.next': (_, call) => tasks.claimNext(actor(call)),
    'tasks.release': (request, call) => tasks.release(actor(call), request),
    'tasks.done': (request, call) => tasks.finish(actor(call), request, 'done'),
    'tasks.cancel': (request, call) => tasks.finish(actor(call), request, 'cancelled'),
    'tasks.comment': ({ id, comment }, call) => tasks.comment(actor(call), id, comment),
  };
}
