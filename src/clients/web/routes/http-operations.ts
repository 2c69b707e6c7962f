import { OPERATIONS, type OperationName } from '../../../api/operations/index.ts';

// An allow list, so that a new feature is not on the network until somebody adds it here.
const OPERATION_FAMILIES = [
  'approvals',
  'grants',
  'mail',
  'threads',
  'topics',
  'reservations',
  'diffs',
  'tasks',
  'notes',
  'memory',
];
const SINGLE_OPERATIONS: OperationName[] = [
  'hub.status',
  'hub.needs',
  'hub.halt',
  'hub.continue',
  'events.list',
  'agents.list',
  'agents.members',
  'agents.setStatus',
  'agents.interrupt',
  'agents.stop',
  'agents.transcript',
  'flows.definitions',
  'flows.list',
  'flows.get',
  'flows.cancel',
  'teams.list',
  'sessions.turns',
  'schedules.list',
  'schedules.cancel',
  'usage.report',
];

/** The operations that HTTP offers: none that starts a program, drives a pane or changes settings. */
export const HTTP_OPERATIONS: readonly OperationName[] = (Object.keys(OPERATIONS) as OperationName[]).filter(
  (name) =>
    (SINGLE_OPERATIONS.includes(name) || OPERATION_FAMILIES.some((family) => name.startsWith(`${family}.`))) &&
    !('origin' in OPERATIONS[name].input.shape),
);
