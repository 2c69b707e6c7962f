import type { Reservation } from '../../../api/records/workspace.ts';
import { formatClockTime, pluralize } from '../../../lib/text/phrases.ts';
import { printableLine } from '../../../lib/text/printable.ts';

/** As in: `ann holds src/** (new parser) until 14:05, 12 minutes from now`. */
export function describeReservation({ agent, pattern, exclusive, reason, expiresAt }: Reservation): string {
  const terms = `${exclusive ? '' : ' shared'}${reason ? ` (${reason})` : ''}`;
  return printableLine(
    `${agent} holds ${pattern}${terms} until ${formatClockTime(expiresAt)}, ${timeLeft(expiresAt)} from now`,
  );
}

export function holdersOf(reservations: Reservation[]): string[] {
  return [...new Set(reservations.map(({ agent }) => agent))];
}

function timeLeft(expiresAt: string): string {
  const seconds = Math.max(1, Math.round((Date.parse(expiresAt) - Date.now()) / 1000));
  if (seconds < 120) return pluralize(seconds, 'second');
  if (seconds < 2 * 3600) return pluralize(Math.round(seconds / 60), 'minute');
  if (seconds < 48 * 3600) return pluralize(Math.round(seconds / 3600), 'hour');
  return pluralize(Math.round(seconds / (24 * 3600)), 'day');
}
