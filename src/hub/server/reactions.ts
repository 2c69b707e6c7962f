import { outageNotice } from '../../api/describe/outage.ts';
import { mailEvents } from '../teamwork/schedules/event-mail.ts';
import { remindOfReplies } from '../teamwork/schedules/reminders.ts';
import { restartCrashed } from '../teamwork/sessions/restarts.ts';
import { pickAgent } from '../teamwork/teams/auto.ts';
import type { Services } from './services.ts';

// A CLI may write its record a moment after its answer hook.
const LATE_RECORD_MS = 1000;

/** What one part of the hub does when something happens in another. */
export function connectParts(services: Services): void {
  const { store, roster, reservations, ledger, flows, postOffice } = services;
  postOffice.pickAuto = (text, sender) => pickAgent(services, text, sender);
  services.memory.report = (notice) => postOffice.notice(notice);
  roster.on('turnEnding', (agent, turn, waitFor) => {
    const flow = flows.flowOf(turn);
    waitFor(ledger.catchUp(agent, flow));
    setTimeout(() => roster.isClosing || ledger.catchUp(agent, flow), LATE_RECORD_MS).unref();
  });
  store.listen(({ type, data }) => {
    if (type === 'agent.removed' || type === 'agent.exited') reservations.releaseAllOf(data.agent);
    if (type === 'agent.outage') postOffice.notice(outageNotice(data));
    if (type === 'budget.warned') postOffice.notice(`${data.percent}% of the budget is used.`);
    if (type === 'budget.spent')
      postOffice.notice('The budget is spent, so automatic work is paused. `/continue` allows as much again.');
  });
  restartCrashed(services);
  mailEvents(services);
  remindOfReplies(services);
}
