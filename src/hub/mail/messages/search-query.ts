import { HUMAN, HUMAN_NAMES } from '../../../api/records/mail.ts';
import { parseDate, parseSecondsWithUnit } from '../../../lib/text/time.ts';

export interface SearchQuery {
  /** Each term must be in the message. A term that ends in `*` matches the start of a word. */
  terms: string[];
  labels: Array<[field: 'from' | 'to' | 'thread', value: string]>;
  since?: Date;
}

// An unclosed quote runs to the end.
const QUERY_PART = /(?:(from|to|thread|since):)?(?:["“]([^"”]*)["”]?|(\S+))/gi;

/** Never fails: whatever is not a valid filter is searched for as text. */
export function parseSearch(text: string): SearchQuery {
  const query: SearchQuery = { terms: [], labels: [] };
  for (const [whole, typedField, quoted, bare = ''] of text.matchAll(QUERY_PART)) {
    const [field, value] = [typedField?.toLowerCase(), quoted ?? bare];
    const since = field === 'since' ? parseSince(value) : undefined;
    const name = value.toLowerCase().replace(/^@/, '');
    if (since) query.since = since;
    else if (field === 'thread') query.labels.push([field, value]);
    else if (field === 'from' || field === 'to')
      query.labels.push([field, [...HUMAN_NAMES, 'me'].includes(name) ? HUMAN : name]);
    else query.terms.push(field === undefined && value !== '' ? value : whole);
  }
  return query;
}

function parseSince(text: string): Date | undefined {
  const ago = parseSecondsWithUnit(text);
  if (ago !== undefined) return new Date(Math.max(0, Date.now() - ago * 1000));
  const daysBack = ['today', 'yesterday'].indexOf(text.toLowerCase());
  if (daysBack >= 0) return new Date(new Date().setHours(-24 * daysBack, 0, 0, 0));
  return parseDate(text);
}
