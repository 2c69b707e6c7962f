import type { App } from '../../src/clients/console/model.ts';
import { query } from '../../src/clients/console/queries.ts';

export const MAX_THREADS = 200;

export const threads = query(['message.posted', 'thread.'], (call) => call('threads.list', { limit: MAX_THREADS }));

const marked = new WeakSet<object>();

/** For a thread that is on show. */
export function markRead(app: App, name: string): void {
  const thread = threads.of(app.state)?.find((candidate) => candidate.name === name);
  if (!thread?.unread || marked.has(thread)) return;
  marked.add(thread);
  app.attempt(() => app.client.call('threads.markRead', { thread: name }));
}
