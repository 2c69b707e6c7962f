import { outageNotice } from '../../api/describe/outage.ts';
import { mailEvent } from '../teamwork/schedules/event-mail.ts';
import type { FileRestorer } from './file-restorer.ts';
import type { Lifetime } from './lifetime.ts';
import type { Services } from './services.ts';

// A CLI may write its record of token use a moment after its answer hook.
const LATE_USAGE_RECORD_MS = 1000;

/**
 * Subscribes the services to each other. Every lasting subscription in the hub is here.
 * Reactions to one event run in the order written.
 *
 * - `store.on` gets a stored event (src/api/events.ts) after its commit.
 * - `roster.on` gets what an agent does, as it happens.
 * - The links get changes inside their transaction, so that what is sent to other hubs commits with them.
 */
export function connectReactions(services: Services): void {
  connectDelivery(services);
  connectApprovals(services);
  connectTeamwork(services);
  connectWorkspace(services);
  connectUsage(services);
  connectLinks(services);
  connectMailFromColab(services);
}

function connectDelivery({ store, roster, outages, deliveryTracker, paneDelivery, deliveries }: Services): void {
  roster.on('started', (agent) => outages.carryOverTo(agent));
  roster.on('changed', (agent) => outages.updateFromAgent(agent));
  roster.on('removed', (name) => outages.end(name));
  store.on('delivery.changed', ({ agent }) => outages.updateFromQueueOf(agent));

  roster.on('prompted', (agent, turn, prompt) => deliveryTracker.confirmPrompt(agent, turn, prompt));
  roster.on('answeredInterim', (agent, turn, text) => deliveryTracker.postRemark(agent, turn, text));
  roster.on('turnEnded', (agent, turn, outcome) => deliveryTracker.settleTurn(agent, turn, outcome));
  roster.on('answeredLate', (agent, turn, text) => deliveryTracker.postAnswer(agent, turn, text));
  store.on('delivery.changed', ({ agent, message, state }) => {
    if (state === 'failed') deliveryTracker.dismissIfWithdrawn(agent, message);
  });

  roster.on('changed', (agent) => paneDelivery.start(agent));
  roster.on('removed', (name) => deliveries.cancelAllFor(name));
  store.on('message.posted', ({ to }) => paneDelivery.deliverTo(to));
  store.on('delivery.changed', ({ agent }) => paneDelivery.deliverTo([agent]));
  store.on('hub.continued', () => paneDelivery.deliverTo(roster.all().map(({ name }) => name)));
}

function connectApprovals({ store, roster, grants, heldCalls }: Services): void {
  store.on('agent.started', ({ agent }) => grants.revokeAllOf(agent));
  store.on('agent.changed', ({ agent, state }) => state === 'exited' && grants.revokeAllOf(agent));

  roster.on('turnEnded', (agent, _, outcome) => heldCalls.abandonAfterTurn(agent, outcome));
  roster.on('interrupted', (agent) => heldCalls.abandonAfterInterrupt(agent));
}

function connectTeamwork({ store, roster, tasks, flows, sessions, outageHandoffs, crashRestarts }: Services): void {
  store.on(['agent.removed', 'link.changed'], () => tasks.reopenAbandoned());
  store.on('agent.changed', ({ state }) => state === 'exited' && tasks.reopenAbandoned());
  store.on('agent.changed', ({ state }) => state === 'idle' && tasks.offerReady());

  store.listen(({ type }) => /^(delivery|agent|hub)\./.test(type) && flows.advanceAll());
  store.on(['message.acknowledged', 'diff.recorded'], () => flows.advanceAll());
  roster.on('started', ({ name }) => flows.resendStepsTo(name));

  roster.on('started', (agent, conversation) => sessions.noteStarted(agent, conversation));
  store.on(['agent.exited', 'agent.removed', 'agent.role'], () => sessions.saveRoster());

  roster.on('turnEnded', (agent, turn, outcome) => outageHandoffs.noteTurnEnded(agent, turn, outcome));
  store.on(['agent.changed', 'message.posted'], () => outageHandoffs.handOffWaitingWork());

  roster.on('started', (agent) => crashRestarts.watch(agent));
}

function connectWorkspace({ store, roster, openDiffs, reservations, uncommittedWorkGuard }: Services): void {
  roster.on('prompted', (agent, turn, prompt, waitFor) => waitFor(openDiffs.openForTurn(agent, turn, prompt)));
  roster.on('turnEnding', (agent, turn, waitFor) => {
    const recorded = openDiffs.recordTurn(agent, turn);
    if (recorded) waitFor(recorded);
  });
  roster.on('changed', (agent) => openDiffs.recordIfBackgroundEnded(agent));

  store.on(['agent.removed', 'agent.exited'], ({ agent }) => reservations.releaseAllOf(agent));
  store.on('file.edited', ({ agent, paths }) => uncommittedWorkGuard.noteEdited(agent, paths));
}

function connectUsage({ store, roster, usageTracker, budget, flows }: Services): void {
  roster.on('turnEnding', (agent, turn, waitFor) => {
    const flow = flows.flowOf(turn);
    waitFor(usageTracker.recordNewUsage(agent, flow));
    setTimeout(() => roster.isClosing || usageTracker.recordNewUsage(agent, flow), LATE_USAGE_RECORD_MS).unref();
  });
  store.on('usage.recorded', () => budget.warnIfNeeded());
}

function connectLinks({ store, mailer, deliveries, taskTable, links, webhooks }: Services): void {
  mailer.on('postedToRemotes', (id, recipients) => links.loaded?.exchange.outgoingMail.forward(id, recipients));
  deliveries.on('changed', (delivery) => links.loaded?.exchange.outgoingMail.forwardChange(delivery));
  taskTable.changes.on('updated', (before, after) => links.loaded?.exchange.remoteTasks.forwardUpdate(before, after));
  taskTable.changes.on('commented', (...comment) => links.loaded?.exchange.remoteTasks.forwardComment(...comment));
  store.listen(
    ({ type }) => links.loaded && /^(agent|reservation|link)\./.test(type) && links.loaded.sendPresenceSoon(),
  );

  store.listen((event) => webhooks.send(event));
}

function connectMailFromColab(services: Services): void {
  const { store, mailer, memory, reminders } = services;
  memory.on('problem', (notice) => mailer.postNotice(notice));
  store.on('agent.outage', (outage) => mailer.postNotice(outageNotice(outage)));
  store.on('budget.warned', ({ percent }) => mailer.postNotice(`${percent}% of the budget is used.`));
  store.on('budget.spent', () =>
    mailer.postNotice('The budget is spent, so automatic work is paused. `/continue` allows as much again.'),
  );
  store.listen((event) => mailEvent(services, event));
  store.on('delivery.changed', ({ state }) => state === 'delivered' && reminders.checkSoon());
}

/**
 * The subscriptions of the hub's process itself: the events that keep it running, and those that make it copy the
 * user's files.
 */
export function connectProcessReactions(
  { store, roster, links }: Services,
  lifetime: Lifetime,
  restorer: FileRestorer,
): void {
  roster.once('changed', () => lifetime.keepRunning());
  store.on('schedule.changed', () => lifetime.keepRunning());
  store.on('link.changed', () => links.hasAnyLink && lifetime.keepRunning());
  store.on(['memory.changed', 'settings.changed'], () => restorer.checkUserFiles());
}
