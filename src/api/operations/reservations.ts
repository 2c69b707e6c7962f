import * as z from 'zod';
import type { Reservation, ReservationRefusal } from '../records/workspace.ts';
import { id, operation } from './define.ts';

const MAX_TTL_SECONDS = 30 * 24 * 3600;

const patterns = z.array(z.string().trim().min(1, 'must not be empty')).max(200, 'must be at most 200');
const ttlSeconds = z
  .int('must be a whole number')
  .min(1, 'must be at least 1')
  .max(MAX_TTL_SECONDS, 'must be at most 30 days');
/** The folder that relative patterns start at; by default the root. */
const cwd = z.string().optional();

export const reservationOperations = {
  /** Reserves all the patterns or none. Asking again for a pattern that the caller holds renews it. */
  'reservations.reserve': operation('anyone', {
    paths: patterns.min(1, 'must name a file or glob'),
    ttlSeconds: ttlSeconds.default(3600),
    exclusive: z.boolean().default(true),
    reason: z.string().trim().max(500).optional(),
    cwd,
  }).returns<Reservation[]>(),
  /**
   * `paths` are patterns or ids; with none, it releases all the caller's. Only the human may `force` another's release.
   */
  'reservations.release': operation('anyone', {
    paths: patterns.default([]),
    force: z.boolean().default(false),
    cwd,
  }).returns<Reservation[]>(),
  'reservations.renew': operation('anyone', { id, ttlSeconds: ttlSeconds.optional() }).returns<Reservation>(),
  'reservations.list': operation('anyone', {}).returns<Reservation[]>(),
  /** The latest refusals, newest first. */
  'reservations.refusals': operation('anyone', {}).returns<ReservationRefusal[]>(),
  /** Which of these paths, given from the root, the caller may not change. */
  'reservations.check': operation('anyone', { paths: z.array(z.string()) }).returns<
    Array<{ path: string; reservation: Reservation }>
  >(),
};
