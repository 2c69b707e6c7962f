import { formatClockTime, formatDateAndTime } from '../../lib/text/phrases.ts';
import type { Outage, OutageCause } from '../records/agents.ts';

const HALF_A_DAY_MS = 12 * 3_600_000;

/** How a delivery's `reason` starts when the message was moved to another agent. */
export const HANDED_TO_PREFIX = 'handed to ';

/** Each phrase completes "The agent is …". */
export const OUTAGE_PHRASES: Record<OutageCause, string> = {
  limit: 'at a usage limit',
  overload: 'waiting for its provider',
  login: 'not logged in',
};

export function describeOutage({ cause, resetsAt, retryAt, handedTo }: Outage): string {
  const until = resetsAt ? ` until ${timeOf(resetsAt)}` : '';
  const next = retryAt === null ? 'trying again' : !resetsAt && `next try at ${formatDateAndTime(retryAt).slice(11)}`;
  return [OUTAGE_PHRASES[cause] + until, next, handedTo && `${handedTo} has its work`].filter(Boolean).join('; ');
}

/** The line in the chat when an outage begins. */
export function outageNotice({
  agent,
  cause,
  detail,
  resetsAt,
}: { agent: string } & Pick<Outage, 'cause' | 'detail' | 'resetsAt'>): string {
  const next =
    cause === 'login' ? `Log in in its pane, or \`/restart ${agent}\` with a new key.` : 'It goes on by itself.';
  return `${agent} is ${OUTAGE_PHRASES[cause]}${resetsAt ? ` until ${timeOf(resetsAt)}` : ''} (${detail}). Its mail is kept. ${next}`;
}

function timeOf(at: string): string {
  return Date.parse(at) - Date.now() < HALF_A_DAY_MS ? formatClockTime(at) : formatDateAndTime(at).slice(0, 16);
}
