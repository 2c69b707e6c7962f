import { now } from '../store/ids.ts';
import type { Store } from '../store/store.ts';

/** An outside agent runs elsewhere, joins with `--as NAME`, and fetches its own mail. */
export function registerOutsideAgent(store: Store, name: string): void {
  store.transaction(() => {
    if (!isOutsideAgent(store, name)) store.emit('agent.joined', { agent: name });
    store.run('INSERT OR REPLACE INTO outside_agents (name, seen_at) VALUES (?, ?)', name, now());
  });
}

export function forgetOutsideAgent(store: Store, name: string): void {
  store.transaction(() => {
    store.run('DELETE FROM outside_agents WHERE name = ?', name);
    store.emit('agent.removed', { agent: name });
  });
}

export function outsideAgentLastSeen(store: Store, name: string): string | undefined {
  return store.get<{ at: string }>('SELECT seen_at AS at FROM outside_agents WHERE name = ?', name)?.at;
}

export function isOutsideAgent(store: Store, name: string): boolean {
  return outsideAgentLastSeen(store, name) !== undefined;
}

export function outsideAgentNames(store: Store): string[] {
  return store.all<{ name: string }>('SELECT name FROM outside_agents ORDER BY name').map(({ name }) => name);
}
