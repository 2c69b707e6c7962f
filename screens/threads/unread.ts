import { useEffect } from 'react';
import { query, useApp, useQuery } from '../kit/hooks.ts';

export const MAX_THREADS = 200;

export const allThreads = query(['message.posted', 'thread.'], (call) => call('threads.list', { limit: MAX_THREADS }));

/** Marks the thread that is on show as read, and again whenever it gets more mail. */
export function useMarkRead(name: string | undefined): void {
  const app = useApp();
  const thread = useQuery(allThreads)?.find((candidate) => candidate.name === name);
  useEffect(() => {
    if (thread?.unread) app.attempt(() => app.client.call('threads.markRead', { thread: thread.name }));
  }, [app, thread]);
}
