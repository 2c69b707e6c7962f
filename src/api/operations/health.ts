import * as z from 'zod';
import type { HealthCheck, HealthFigures, PruneResult } from '../records/health.ts';
import { operation, origin } from './define.ts';

const amount = z.number().min(0);
const toolUse = z.object({
  tool: z.string().regex(/^\w{1,64}$/),
  calls: z.int().min(1),
  errors: z.int().min(0),
  totalMs: amount,
  slowestMs: amount,
});

export const healthOperations = {
  /** The checks that need a running hub. */
  'health.checkHub': operation('operator', {}).returns<HealthCheck[]>(),
  /** What `colab doctor` checks without a hub. */
  'health.checkSetup': operation('operator', { origin }).returns<HealthCheck[]>(),
  'health.figures': operation('operator', {}).returns<HealthFigures>(),
  'health.reportTools': operation('anyone', { tools: z.array(toolUse).max(64) }).returns(),
  'health.prune': operation('operator', {
    olderThanSeconds: amount,
    dryRun: z.boolean().default(false),
  }).returns<PruneResult>(),
};
