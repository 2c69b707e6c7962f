import type { Store } from '../../store/store.ts';
import { parseSearch } from './search-query.ts';

// These scripts have no spaces between words, so each character is indexed as a word, and searched for in a phrase.
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}ー]/gu;
const INDEXED_CHARACTER = /[\p{L}\p{N}]/u;
/** The index holds no punctuation or emoji, so a query of only such symbols scans this many of the latest messages. */
const MAX_SCANNED_MESSAGES = 20_000;

interface IndexedFields {
  from: string;
  to: string[];
  thread: string;
  subject?: string;
  body: string;
}

export function indexMessage(store: Store, seq: number, { from, to, thread, subject = '', body }: IndexedFields): void {
  const labels = [labelToken('from', from), labelToken('thread', thread), ...to.map((name) => labelToken('to', name))];
  store.run(
    'INSERT INTO message_index (rowid, words, labels) VALUES (?, ?, ?)',
    seq,
    separateCharacters(`${subject}\n${body}`),
    labels.join(' '),
  );
}

/** The sequence numbers of the newest `limit` matches, newest first. */
export function searchMessages(store: Store, text: string, limit: number, before = Number.MAX_SAFE_INTEGER): number[] {
  const { terms, labels, since } = parseSearch(text.replaceAll('\0', ' '));
  if (terms.length + labels.length === 0 && !since) return [];
  const words = terms.filter((term) => INDEXED_CHARACTER.test(term));
  const match = [
    ...words.map((term) => `words : ${phraseQuery(term)}`),
    ...labels.map(([field, value]) => `labels : ${labelToken(field, value)}`),
  ].join(' AND ');
  // In a query that has words, a stray quote or dash is ignored.
  const symbols = JSON.stringify(words.length > 0 ? [] : terms);
  const last = store.get<{ seq: number }>('SELECT max(seq) AS seq FROM messages')?.seq ?? 0;
  const first = Math.max(
    since ? firstSeqSince(store, since, last) : 0,
    symbols === '[]' ? 0 : last - MAX_SCANNED_MESSAGES,
  );
  const hasSymbols = 'NOT EXISTS (SELECT 1 FROM json_each(@symbols) WHERE instr(body, value) = 0)';
  const sql = match
    ? `SELECT seq FROM message_index CROSS JOIN messages ON seq = message_index.rowid
       WHERE message_index MATCH @match AND message_index.rowid >= @first AND message_index.rowid < @before
         AND ${hasSymbols} ORDER BY message_index.rowid DESC LIMIT @limit`
    : `SELECT seq FROM messages WHERE seq >= @first AND seq < @before AND ${hasSymbols} ORDER BY seq DESC LIMIT @limit`;
  return store
    .all<{ seq: number }>(sql, { match, first: BigInt(first), before: BigInt(before), symbols, limit })
    .map(({ seq }) => seq);
}

function separateCharacters(text: string): string {
  return text.normalize('NFKC').replace(UNSPACED_SCRIPT, ' $& ');
}

function phraseQuery(term: string): string {
  return `"${separateCharacters(term).replaceAll('"', ' ')}"${term.endsWith('*') ? ' *' : ''}`;
}

/** Encodes a filter's value as a single token of the index, so that the filter matches only the whole value. */
function labelToken(field: string, value: string): string {
  return field + Buffer.from(value.toLowerCase()).toString('hex');
}

/**
 * The first sequence number from `since` on. Messages are stored in order of time, so a binary search needs no index.
 */
function firstSeqSince(store: Store, since: Date, last: number): number {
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
