import { sessionPath } from '../../../api/location/paths.ts';
import type { Timestamp } from '../../../api/records/timestamp.ts';
import type { RuntimeName } from '../../../api/runtimes.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { AgentSpec } from '../spec.ts';
import { withoutEnv } from '../spec.ts';

export interface PastLaunch {
  id: string;
  runtime: RuntimeName;
  startedAt: Timestamp;
}

/** Stores a launch, which is one run of an agent's program, and emits `agent.started`. */
export function recordLaunch(store: Store, id: string, spec: AgentSpec): void {
  const stored = JSON.stringify(withoutEnv(spec));
  store.transaction(() => {
    const sql = 'INSERT INTO launches (id, agent, runtime, spec, started_at) VALUES (?, ?, ?, ?, ?)';
    store.run(sql, id, spec.name, spec.runtime, stored, now());
    store.emit('agent.started', { agent: spec.name, runtime: spec.runtime });
  });
}

export function launchesOf(store: Store, agent: string): PastLaunch[] {
  return store.all('SELECT id, runtime, started_at AS startedAt FROM launches WHERE agent = ? ORDER BY seq', agent);
}

export function everHostedNames(store: Store): string[] {
  return store.all<{ agent: string }>('SELECT DISTINCT agent FROM launches').map(({ agent }) => agent);
}

/** Where the terminal output of a launch is recorded. */
export function recordingFile(root: string, launch: string): string {
  return sessionPath(root, 'recordings', `${launch}.rec`);
}
