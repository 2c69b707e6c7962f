import * as z from 'zod';
import type { Diff, Revert } from '../records/workspace.ts';
import { id, limit, operation, typedName } from './define.ts';

/** `id` may be shortened. */
export const diffOperations = {
  /** The newest `limit` diffs, oldest first. */
  'diffs.list': operation('anyone', {
    agent: typedName.optional(),
    limit,
  }).returns<Diff[]>(),
  /** The patch is in base 64, since files need not be UTF-8. */
  'diffs.get': operation('anyone', { id }).returns<Diff & { patchBase64: string }>(),
  /** With `partial`, a conflict or a file that the patch leaves out does not stop the rest from being undone. */
  'diffs.revert': operation('operator', { id, partial: z.boolean().optional() }).returns<Revert>(),
};
