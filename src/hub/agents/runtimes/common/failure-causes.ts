import type { ProviderFailure } from '../work-events.ts';

// One or two failed requests are common and pass by themselves, so they are not reported as an outage.
export const MIN_REPORTED_ATTEMPT = 3;

const CAUSE_PATTERNS: Array<[ProviderFailure['cause'], RegExp]> = [
  ['overload', /overload|capacity|high demand/i],
  ['limit', /usage.limit|rate.?limit|too many requests|quota|resource.exhausted|credit balance|spending cap|billing/i],
  [
    'login',
    /unauthori[sz]ed|unauthenticated|api.?key|\blog(?:ged)? ?in\b|\bsign(?:ed)? ?in\b|token.{0,20}expired|invalid_grant/i,
  ],
  ['overload', /unavailable|timed? ?out|connect|fetch failed|network|ECONN|ENOTFOUND|internal (?:server )?error/i],
];

/** What an error means, by its HTTP status if that is conclusive, and otherwise by its words. */
export function causeOf(detail: string, status?: number | null): ProviderFailure['cause'] {
  if (status === 429 || status === 402) return 'limit';
  if (status === 401) return 'login';
  if (status && (status >= 500 || status === 408)) return 'overload';
  const cause = CAUSE_PATTERNS.find(([, pattern]) => pattern.test(detail))?.[0] ?? 'request';
  // The server has answered, so it is not down, whatever the error's text says.
  return status && cause === 'overload' ? 'request' : cause;
}
