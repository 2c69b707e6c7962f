import type { Store } from '../store/store.ts';

/** The status line that an agent has published about its own work, if it has. */
export function publishedStatusOf(store: Store, agent: string): string | undefined {
  return store.recall<string>(`status:${agent}`) || undefined;
}

export function publishStatus(store: Store, agent: string, status: string): void {
  store.transaction(() => {
    store.remember(`status:${agent}`, status);
    store.emit('agent.status', { agent, status });
  });
}
