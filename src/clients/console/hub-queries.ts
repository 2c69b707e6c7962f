import { query } from './queries.ts';

const MAX_RUNNING_FLOWS = 3;

export const needs = query(['hub.', 'task.', 'flow.', 'approval.', 'message.', 'delivery.', 'agent.'], (call) =>
  call('hub.needs', {}),
);
export const runningFlows = query(['flow.'], (call) => call('flows.list', { running: true, limit: MAX_RUNNING_FLOWS }));
export const flowDefinitions = query(['settings.'], (call) => call('flows.definitions', {}).catch(() => []));
export const links = query(['link.'], (call) => call('links.list', {}));

/** What the header, the footer and the completions need on every screen. */
export const CONSOLE_QUERIES = [needs, runningFlows, flowDefinitions, links];
