import { existsSync, rmSync } from 'node:fs';
import type { ParsedInputOf } from '../../api/operations/index.ts';
import type { PruneResult } from '../../api/records/health.ts';
import { recountToolText } from '../agents/transcripts/tool-text.ts';
import { storeBytes } from '../store/inspect.ts';
import type { Store } from '../store/store.ts';
import { recordingsOf, storeFile } from './files.ts';
import { PRUNE_RULES } from './prune-rules.ts';
import { RECOUNT_THREADS } from './reindex.ts';
import type { HealthServices } from './services.ts';

/** The tables whose deleted rows are reported, by the name that users see. The other tables only serve these. */
const REPORTED_TABLES = {
  messages: 'messages',
  tasks: 'tasks',
  transcriptEntries: 'transcript',
  diffs: 'diffs',
  approvals: 'approvals',
  usageRecords: 'usage',
  flows: 'flow_runs',
  sessions: 'sessions',
  events: 'events',
};

/** Deletes old rows and recordings, for `colab prune`, and gives the space back. */
export async function prune(services: HealthServices, request: ParsedInputOf<'health.prune'>): Promise<PruneResult> {
  const { root, store, roster, budget, diffs } = services;
  // A diff that is being recorded may rely on a stored blob that would look unused until then.
  await diffs.whenIdle();
  const before = new Date(Math.max(0, Date.now() - request.olderThanSeconds * 1000)).toISOString();
  const agents = roster.all().filter(({ state }) => state !== 'exited');
  const running = agents.map(({ launch }) => launch.id);
  const recordings = recordingsOf(root);
  const recorded = recordings.filter(({ changedAt }) => changedAt >= before).map(({ launch }) => launch);
  const old = recordings.filter(({ launch }) => !running.includes(launch) && !recorded.includes(launch));
  const bookmarked = store.all<{ file: string }>('SELECT file FROM usage_bookmarks').map(({ file }) => file);
  const bytesBefore = storeBytes(storeFile(root));
  const rows = deleteRows(store, request.dryRun, {
    before,
    running: JSON.stringify(running),
    recorded: JSON.stringify(recorded),
    busy: JSON.stringify(agents.filter(({ state }) => state !== 'idle').map(({ name }) => name)),
    goneFiles: JSON.stringify(bookmarked.filter((file) => !existsSync(file))),
    budgetSince: budget.state() ? (store.recall<{ since: string }>('budget')?.since ?? '') : before,
  });
  const counts = Object.entries(REPORTED_TABLES).map(([what, table]) => [what, rows[table]]);
  const removed = { ...Object.fromEntries(counts), recordings: old.length };
  if (request.dryRun) return { removed, freedBytes: 0 };

  for (const { path } of old) rmSync(path, { force: true });
  store.run("INSERT INTO message_index (message_index) VALUES ('optimize')");
  store.run('VACUUM');
  store.get('PRAGMA wal_checkpoint(TRUNCATE)');
  const freed = Math.max(0, bytesBefore - storeBytes(storeFile(root)));
  return { removed, freedBytes: old.reduce((sum, { bytes }) => sum + bytes, freed) };
}

/** A dry run deletes too and then rolls back, so its counts are exact. */
function deleteRows(store: Store, dryRun: boolean, parameters: Record<string, string>): Record<string, number> {
  return store.transaction(() => {
    store.run('SAVEPOINT prune');
    const removed: Record<string, number> = {};
    for (const [table, rule] of Object.entries(PRUNE_RULES)) {
      removed[table] = store.run(`DELETE FROM ${table} WHERE ${rule}`, parameters).changes;
    }
    for (const sql of RECOUNT_THREADS) store.run(sql);
    recountToolText(store);
    if (dryRun) store.run('ROLLBACK TO prune');
    return removed;
  });
}
