import type { Store } from '../store/store.ts';

export function publishedStatusOf(store: Store, agent: string): string | undefined {
  return store.recall<string>(`status:${agent}`) || undefined;
}

export function publishStatus(store: Store, agent: string, status: string): void {
  store.transaction(() => {
    store.remember(`status:${agent}`, status);
    store.emit('agent.status', { agent, status });
  });
}
