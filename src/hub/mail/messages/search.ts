import type { Store } from '../../store/store.ts';
import { parseSearch } from './search-query.ts';

// These scripts have no spaces between words, so each character is indexed as one and a word is a phrase.
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー]/gu;
const INDEXED = /[\p{L}\p{N}]/u;
/** The index holds no punctuation or emoji; a query of only those reads this many of the latest messages. */
const MOST_SCANNED = 20_000;

interface Indexed {
  from: string;
  to: string[];
  thread: string;
  subject?: string;
  body: string;
}

export function indexMessage(store: Store, seq: number, { from, to, thread, subject = '', body }: Indexed): void {
  const labels = [label('from', from), label('thread', thread), ...to.map((name) => label('to', name))];
  store.run(
    'INSERT INTO message_index (rowid, words, labels) VALUES (?, ?, ?)',
    seq,
    spaced(`${subject}\n${body}`),
    labels.join(' '),
  );
}

/** The places of the newest `limit` matches, newest first. */
export function searchMessages(store: Store, text: string, limit: number, before = Number.MAX_SAFE_INTEGER): number[] {
  const { terms, labels, since } = parseSearch(text.replaceAll('\0', ' '));
  if (terms.length + labels.length === 0 && !since) return [];
  const words = terms.filter((term) => INDEXED.test(term));
  const match = [
    ...words.map((term) => `words : ${phrase(term)}`),
    ...labels.map(([field, value]) => `labels : ${label(field, value)}`),
  ].join(' AND ');
  // Beside words, a stray quote or dash is noise.
  const signs = JSON.stringify(words.length > 0 ? [] : terms);
  const last = store.get<{ seq: number }>('SELECT max(seq) AS seq FROM messages')?.seq ?? 0;
  const first = Math.max(since ? firstSince(store, since, last) : 0, signs === '[]' ? 0 : last - MOST_SCANNED);
  const hasSigns = 'NOT EXISTS (SELECT 1 FROM json_each(@signs) WHERE instr(body, value) = 0)';
  const sql = match
    ? `SELECT seq FROM message_index CROSS JOIN messages ON seq = message_index.rowid
       WHERE message_index MATCH @match AND message_index.rowid >= @first AND message_index.rowid < @before
         AND ${hasSigns} ORDER BY message_index.rowid DESC LIMIT @limit`
    : `SELECT seq FROM messages WHERE seq >= @first AND seq < @before AND ${hasSigns} ORDER BY seq DESC LIMIT @limit`;
  return store
    .all<{ seq: number }>(sql, { match, first: BigInt(first), before: BigInt(before), signs, limit })
    .map(({ seq }) => seq);
}

function spaced(text: string): string {
  return text.normalize('NFKC').replace(UNSPACED, ' $& ');
}

function phrase(term: string): string {
  return `"${spaced(term).replaceAll('"', ' ')}"${term.endsWith('*') ? ' *' : ''}`;
}

/** One token, whatever the value holds, so that a filter matches it whole. */
function label(field: string, value: string): string {
  return field + Buffer.from(value.toLowerCase()).toString('hex');
}

/** Messages are stored in order of time, so halving finds the place with no index to keep up. */
function firstSince(store: Store, since: Date, last: number): number {
  let [low, high] = [0, last + 1];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const row = store.get<{ at: string }>(
      'SELECT created_at AS at FROM messages WHERE seq >= ? ORDER BY seq LIMIT 1',
      middle,
    );
    if (row && Date.parse(row.at) < since.getTime()) low = middle + 1;
    else high = middle;
  }
  return low;
}
