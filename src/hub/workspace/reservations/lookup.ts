import type { Reservation } from '../../../api/records/workspace.ts';
import { ColabError } from '../../../lib/errors.ts';

const MIN_ID_PREFIX_LENGTH = 4;

/** The reservation whose id starts with `idPrefix`. Throws if several do. */
export function findById(reservations: Reservation[], idPrefix: string): Reservation | undefined {
  if (idPrefix.length < MIN_ID_PREFIX_LENGTH) return undefined;
  const matches = reservations.filter(({ id }) => id.startsWith(idPrefix.toLowerCase()));
  if (matches.length > 1) throw new ColabError(`${matches.length} reservations match ${idPrefix}. Give the whole id.`);
  return matches[0];
}

/**
 * The reservations that the user means by `typed`. `pattern` is the same text made relative to the root. `typed` itself
 * is tried too, so that a pattern copied from a list works from any folder.
 */
export function findByPatternOrId(reservations: Reservation[], typed: string, pattern: string): Reservation[] {
  // A folder may have been made or deleted since it was reserved.
  for (const spelling of [pattern, `${pattern}/**`, pattern.replace(/\/\*\*$/, ''), typed]) {
    const matches = reservations.filter((reservation) => reservation.pattern === spelling);
    if (matches.length > 0) return matches;
  }
  const match = findById(reservations, typed);
  return match ? [match] : [];
}
