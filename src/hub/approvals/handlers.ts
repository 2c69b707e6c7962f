import type { Handlers, HandlersOf } from '../../api/operations/index.ts';
import { ColabError } from '../../lib/errors.ts';
import type { Roster } from '../agents/roster.ts';
import type { Approvals } from './approvals.ts';
import type { Grants } from './grants.ts';
import type { HaltSwitch } from './halt.ts';

interface Services {
  approvals: Approvals;
  grants: Grants;
  halt: HaltSwitch;
  roster: Roster;
}

export function approvalHandlers({
  approvals,
  grants,
  halt,
  roster,
}: Services): HandlersOf<'approvals' | 'grants'> & Pick<Handlers, 'hub.halt'> {
  return {
    'approvals.list': () => approvals.pending(),
    'approvals.audit': (query) => approvals.audit(query),
    'approvals.approve': ({ id, always }, { caller }) => {
      const request = approvals.findPending(id);
      if (always && request.kind !== 'command')
        throw new ColabError('Only a command can be allowed for longer. Approve this once.');
      const approval = approvals.decide(
        request.id,
        'approved',
        caller.name,
        always ? `Allowed until ${request.agent} stops.` : undefined,
      );
      if (always) grants.give(request);
      return approval;
    },
    'approvals.deny': ({ id, reason }, { caller }) =>
      approvals.decide(approvals.findPending(id).id, 'denied', caller.name, reason),
    'grants.list': () => grants.list(),
    'grants.revoke': ({ id }) => grants.revoke(id),
    'hub.halt': async ({ kill }, { caller }) => {
      const running = roster.all().filter(({ state }) => state !== 'exited');
      // The agents are stopped or interrupted before the halt is stored, in case the store cannot be written.
      const reached = kill ? running : running.filter((agent) => agent.interrupt());
      const stopping = kill ? Promise.all(running.map((agent) => agent.stop())) : undefined;
      halt.begin(caller.name);
      for (const { id } of approvals.pending())
        approvals.decide(id, 'denied', caller.name, 'All agents are halted. End your turn now.');
      await stopping;
      return { agents: reached.map(({ name }) => name) };
    },
  };
}
