import { truncateText } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';

const MAX_ENTRY_LENGTH = 64 * 1024;
const MAX_TOTAL_BYTES = 64 * 1024 * 1024;
const OLD_CALL_LENGTH = 300;
const TALLY_KEY = 'toolText';
const ENTRIES_AFTER = "FROM transcript WHERE seq > ? AND kind IN ('tool', 'result')";

/**
 * The calls and results after entry `through` are whole, and take up `bytes`.
 * Entries up to `through` are left alone: they have
 * been shortened, or were stored by a colab that kept everything.
 */
interface ToolTextTally {
  through: number;
  bytes: number;
}

interface TranscriptRow {
  seq: number;
  launch: string;
  at: string;
  kind: string;
  text: string;
}

/** Cuts the text of a call or a result to `length`, and notes how much was dropped. */
export function clipToolText(text: string, length = MAX_ENTRY_LENGTH): string {
  if (text.length <= length) return text;
  // Half a secret could not be recognised and redacted, so the cut falls between words where it can.
  const start = truncateText(text, length);
  const kept = start.slice(0, -OLD_CALL_LENGTH) + start.slice(-OLD_CALL_LENGTH).replace(/\s\S*$/, '');
  return `${kept}\n[${text.length - kept.length} more characters were not kept.]`;
}

/** Counts a call or result that has just been stored, and shortens the oldest until the total is within the limit. */
export function makeRoomForToolText(store: Store, seq: number, text: string): void {
  const tally = store.recall<ToolTextTally>(TALLY_KEY) ?? { through: seq - 1, bytes: 0 };
  tally.bytes += Buffer.byteLength(text);
  while (tally.bytes > MAX_TOTAL_BYTES) {
    const oldest = store.get<TranscriptRow>(`SELECT * ${ENTRIES_AFTER} ORDER BY seq LIMIT 1`, tally.through);
    if (!oldest || oldest.seq === seq) {
      tally.bytes = Buffer.byteLength(text);
      break;
    }
    shorten(store, oldest);
    tally.through = oldest.seq;
    tally.bytes -= Buffer.byteLength(oldest.text);
  }
  store.remember(TALLY_KEY, tally);
}

/** Call this after deleting entries. A deletion changes the total, and frees the entries' numbers for reuse. */
export function recountToolText(store: Store): void {
  const tally = store.recall<ToolTextTally>(TALLY_KEY);
  if (!tally) return;
  const sql = `SELECT min(?, (SELECT coalesce(max(seq), 0) FROM transcript)) AS through,
    coalesce(sum(octet_length(text)), 0) AS bytes ${ENTRIES_AFTER}`;
  store.remember(TALLY_KEY, store.get<ToolTextTally>(sql, tally.through, tally.through));
}

function shorten(store: Store, row: TranscriptRow): void {
  const text =
    row.kind === 'tool' ? clipToolText(row.text, OLD_CALL_LENGTH) : '[This result is old, and was not kept.]';
  if (text.length >= row.text.length) return;
  // SQLite merges half-empty pages after a DELETE but not after an UPDATE, which would leave the file growing.
  store.run('DELETE FROM transcript WHERE seq = ?', row.seq);
  store.run('INSERT INTO transcript (seq, launch, at, kind, text) VALUES (@seq, @launch, @at, @kind, @text)', {
    ...row,
    text,
  });
}
