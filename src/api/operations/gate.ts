import * as z from 'zod';
import type { Approval, Grant } from '../records/approvals.ts';
import { id, limit, operation, typedName } from './define.ts';

/** `id` may be shortened, or left out while only one request is pending. */
export const gateOperations = {
  'approvals.list': operation('anyone', {}).returns<Approval[]>(),
  /** Every call that was held or denied: the newest `limit`, oldest first. */
  'approvals.audit': operation('anyone', { agent: typedName.optional(), limit }).returns<Approval[]>(),
  /** With `always`, the agent may repeat that exact command until it stops. */
  'approvals.approve': operation('operator', {
    id: id.optional(),
    always: z.boolean().default(false),
  }).returns<Approval>(),
  'approvals.deny': operation('operator', {
    id: id.optional(),
    reason: z.string().trim().max(4000).optional(),
  }).returns<Approval>(),
  'grants.list': operation('anyone', {}).returns<Grant[]>(),
  'grants.revoke': operation('operator', { id }).returns<Grant>(),
};
