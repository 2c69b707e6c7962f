import type { Handlers } from '../../api/operations/index.ts';
import type { HubInfo } from '../../api/records/hub.ts';
import { VERSION } from '../../api/version.ts';
import { agentHandlers } from '../agents/handlers.ts';
import { outsideAgentNames } from '../agents/outside-agents.ts';
import { paneHandlers } from '../agents/terminal/handlers.ts';
import { approvalHandlers } from '../approvals/handlers.ts';
import { healthHandlers } from '../health/handlers.ts';
import { linkHandlers } from '../links/handlers.ts';
import { mailHandlers } from '../mail/handlers.ts';
import { listMembers } from '../mail/members.ts';
import { flowHandlers } from '../teamwork/flows/handlers.ts';
import { memoryHandlers } from '../teamwork/memory/handlers.ts';
import { scheduleHandlers } from '../teamwork/schedules/handlers.ts';
import { sessionHandlers } from '../teamwork/sessions/handlers.ts';
import { usageHandlers } from '../teamwork/sessions/usage-handlers.ts';
import { taskHandlers } from '../teamwork/tasks/handlers.ts';
import { teamHandlers } from '../teamwork/teams/handlers.ts';
import { diffHandlers } from '../workspace/diffs/handlers.ts';
import { reservationHandlers } from '../workspace/reservations/handlers.ts';
import type { Lifetime } from './lifetime.ts';
import { listNeeds } from './needs.ts';
import type { Services } from './services.ts';
import { settingsHandlers } from './settings-handlers.ts';
import { startAgents } from './start-agents.ts';

export function createHandlers(services: Services, lifetime: Lifetime): Handlers {
  const { store, roster } = services;
  return {
    ...agentHandlers(services),
    ...paneHandlers(services),
    ...mailHandlers(services),
    ...approvalHandlers(services),
    ...reservationHandlers(services),
    ...diffHandlers(services),
    ...taskHandlers(services),
    ...memoryHandlers(services),
    ...flowHandlers(services),
    ...teamHandlers(services),
    ...sessionHandlers(services),
    ...usageHandlers(services),
    ...scheduleHandlers(services),
    ...healthHandlers(services),
    ...settingsHandlers(services),
    ...linkHandlers(services),
    'agents.members': () => listMembers(services),
    'hub.up': async (input) => {
      const result = await roster.inOrder(() => startAgents(services, input));
      lifetime.keepRunning();
      services.schedules.scheduleNext();
      return result;
    },
    'hub.status': () => ({
      hub: hubInfo(services),
      agents: roster.all().map((agent) => ({ ...agent.describe(), queued: services.outages.queueLength(agent.name) })),
      outside: outsideAgentNames(store),
      halted: services.halt.current,
      spare: lifetime.isKeptByOneCommand,
      warnings: services.warnings.recent(),
    }),
    'hub.continue': (_, { caller }) => ({
      wasHalted: services.halt.lift(caller.name),
      released: services.autoTurnLimits.resumePaused(),
    }),
    'hub.needs': () => listNeeds(services),
    'events.list': ({ types, agent, limit }) => store.events(types, limit, agent),
    'hub.stop': () => lifetime.stop(),
    'events.subscribe': (_, { peer }) => store.listen((event) => peer.push({ event }), peer.closed),
  };
}

export function hubInfo({ root, sessions }: Services): HubInfo {
  return { pid: process.pid, version: VERSION, root, ...(sessions.hasAgentsToRecover && { recovering: true }) };
}
