import type Database from 'better-sqlite3';
import { withReadOnlyDatabase } from '../../api/location/sqlite-files.ts';
import { isStoreDamaged } from '../../api/location/store-errors.ts';
import { systemCodeOf } from '../../lib/errors.ts';
import { pluralize } from '../../lib/text/phrases.ts';
import { formatOf } from '../store/inspect.ts';
import { MIGRATIONS } from '../store/migrations.ts';
import { openDatabase } from '../store/open.ts';

// Past a damaged page, this many row numbers are tried one by one. After that, the step between them doubles each time.
const SINGLE_STEPS = 2000;
const MAX_FAILURES = SINGLE_STEPS + 40;

// The threads and the search index are not copied, since they are rebuilt from the messages.
const TABLES = `SELECT name FROM pragma_table_list
  WHERE schema = 'main' AND type = 'table' AND name NOT LIKE 'sqlite_%' AND name != 'threads' ORDER BY name`;

type Row = Record<string, unknown>;

/** Copies every row that can still be read into a new store. Returns what was kept and lost, a sentence each. */
export function salvage(damaged: string, fresh: string): string[] {
  return withReadOnlyDatabase(damaged, (source) => {
    // With this setting SQLite reads on past a bad schema entry, or a file that was cut short.
    source.unsafeMode().pragma('writable_schema = ON');
    const format = unlessDamaged(() => formatOf(source));
    const target = openDatabase(fresh, MIGRATIONS.slice(0, format || undefined));
    try {
      if (format === undefined) return ['Lost everything: no part of the store can be read. Restore a backup.'];
      target.pragma('foreign_keys = OFF');
      return target.transaction(() => copyTables(source, target))();
    } finally {
      target.close();
    }
  });
}

function copyTables(source: Database.Database, target: Database.Database): string[] {
  const tables = target.prepare(TABLES).pluck().all() as string[];
  const losses = tables.flatMap((table) => {
    if (copyRows(source, target, table)) return [];
    // An index may still know how many rows there were.
    const [had, kept] = [unlessDamaged(() => rowsIn(source, table)), rowsIn(target, table)];
    const lost = had !== undefined && had > kept ? pluralize(had - kept, 'row') : 'an unknown number of rows';
    return `Lost ${lost} of ${table}; kept ${kept}.`;
  });
  losses.push(...dropOrphans(target));
  keepCounters(source, target);
  const kept = tables.reduce((sum, table) => sum + rowsIn(target, table), 0);
  return [
    `Salvaged ${pluralize(kept, 'row')} into a new store.`,
    ...(losses.length > 0 ? losses : ['No row was lost.']),
  ];
}

/** Returns whether every row of the table was copied. */
function copyRows(source: Database.Database, target: Database.Database, table: string): boolean {
  const columns = target.prepare('SELECT name FROM pragma_table_info(?)').pluck().all(table) as string[];
  const insert = target.prepare(`INSERT INTO ${table} VALUES (${columns.map((name) => `@${name}`).join()})`);
  // A search for `> n` would visit the page of row n, and so lose the row after a bad page.
  const select = unlessDamaged(() =>
    source.prepare(`SELECT rowid AS _row, * FROM ${table} WHERE rowid >= ? ORDER BY rowid`),
  );
  if (!select) return false;
  let [after, failures, isWhole] = [0, 0, true];
  const copyRest = (): true => {
    for (const row of select.iterate(after + 1) as Iterable<Row>) {
      if (Number(row._row) > after) [after, failures] = [Number(row._row), 0];
      if (!unlessDamaged(() => insert.run(row))) isWhole = false;
    }
    return true;
  };
  while (failures < MAX_FAILURES && !unlessDamaged(copyRest)) {
    isWhole = false;
    failures += 1;
    after += 2 ** Math.max(0, failures - SINGLE_STEPS);
  }
  return isWhole;
}

/** A new message must not take the number of a lost one, which the chat may have been cleared up to. */
function keepCounters(source: Database.Database, target: Database.Database): void {
  for (const counter of unlessDamaged(() => source.prepare('SELECT name, seq FROM sqlite_sequence').all()) ?? []) {
    target.prepare('DELETE FROM sqlite_sequence WHERE name = @name').run(counter);
    target.prepare('INSERT INTO sqlite_sequence VALUES (@name, @seq)').run(counter);
  }
}

function dropOrphans(target: Database.Database): string[] {
  const dropped = new Map<string, number>();
  for (const { table, rowid } of target.pragma('foreign_key_check') as Array<{ table: string; rowid: number }>) {
    const { changes } = target.prepare(`DELETE FROM ${table} WHERE rowid = ?`).run(rowid);
    dropped.set(table, (dropped.get(table) ?? 0) + changes);
  }
  return [...dropped].map(([table, rows]) => `Lost ${pluralize(rows, 'row')} of ${table} that belonged to lost rows.`);
}

function rowsIn(database: Database.Database, table: string): number {
  return Number(database.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
}

/** The result of `read`, or undefined if damage is in the way. A full disk still throws. */
function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (isStoreDamaged(error) || /^SQLITE_(ERROR|CONSTRAINT|MISMATCH|TOOBIG)/.test(systemCodeOf(error) ?? ''))
      return undefined;
    throw error;
  }
}
