import { ColabError } from '../../../lib/errors.ts';
import type { Store } from '../../store/store.ts';
import type { Run } from './run.ts';
import { upgradeRun } from './upgrade-run.ts';

/** The table of flow runs. Each run is stored whole, as JSON. */
export class RunTable {
  constructor(private readonly store: Store) {}

  save(run: Run): void {
    const sql =
      'INSERT INTO flow_runs (id, status, state) VALUES (?, ?, ?) ON CONFLICT (id) DO UPDATE SET status = excluded.status, state = excluded.state';
    this.store.run(sql, run.id, run.status, JSON.stringify(run));
  }

  get(idStart: string): Run {
    const row = this.store.get<{ state: string }>(
      "SELECT state FROM flow_runs WHERE id >= @idStart AND id < @idStart || '~' ORDER BY seq DESC",
      { idStart },
    );
    if (!row) throw new ColabError(`No flow has the id ${idStart}.`);
    return upgradeRun(JSON.parse(row.state));
  }

  list(onlyRunning: boolean, limit: number): Run[] {
    const sql = `SELECT state FROM flow_runs ${onlyRunning ? "WHERE status = 'running'" : ''} ORDER BY seq DESC LIMIT ?`;
    return this.store
      .all<{ state: string }>(sql, limit)
      .map(({ state }) => upgradeRun(JSON.parse(state)))
      .reverse();
  }
}
