import type { HubEvent } from '../../api/events.ts';
import {
  type Continuation,
  compactOrPreview,
  continuationOf,
  fitList,
  MAX_RESULT_BYTES,
  readThread,
} from './result-paging.ts';
import { ALL_RESERVATIONS_HINT, describeMembers } from './tools/agents-and-files.ts';
import type { ToolContext } from './tools/define.ts';

export interface Resource {
  uri: string;
  name: string;
  description: string;
  read(hub: Omit<ToolContext, 'signal'>): Promise<[unknown[], Continuation & { note?: string }]>;
  /** `reader` is the agent that has subscribed. */
  isChangedBy(event: HubEvent, reader: string): boolean;
}

const MAX_LISTED = 50;
const THREAD_PREFIX = 'colab://threads/';

export const THREAD_TEMPLATE = { uriTemplate: `${THREAD_PREFIX}{name}`, name: 'thread', mimeType: 'application/json' };

export const RESOURCES: Resource[] = [
  {
    uri: 'colab://inbox',
    name: 'inbox',
    description: 'Your unread mail. Reading it here leaves it unread.',
    async read({ page }) {
      const { items, more } = await page('mail.unread', {}, { bytes: MAX_RESULT_BYTES });
      return [items.map(compactOrPreview), continuationOf(more, 'fetch_inbox', {})];
    },
    isChangedBy: ({ type, data }, reader) =>
      (type === 'message.posted' && data.to.includes(reader)) || (type === 'delivery.changed' && data.agent === reader),
  },
  {
    uri: 'colab://threads',
    name: 'threads',
    description: 'The latest threads.',
    read: async ({ call }) =>
      fitList(await call('threads.list', { limit: MAX_LISTED }), 'read_thread', { limit: MAX_LISTED }),
    isChangedBy: ({ type }) => type === 'message.posted',
  },
  {
    uri: 'colab://agents',
    name: 'agents',
    description: 'The agents and their states.',
    read: async ({ call }) => fitList(await describeMembers(call), 'list_agents', {}),
    isChangedBy: ({ type }) => type.startsWith('agent.'),
  },
  {
    uri: 'colab://reservations',
    name: 'reservations',
    description: 'Who holds which files.',
    async read({ page }) {
      const { items, more } = await page('reservations.list', {}, { bytes: MAX_RESULT_BYTES });
      return [items, { more, note: ALL_RESERVATIONS_HINT }];
    },
    isChangedBy: ({ type }) => type.startsWith('reservation.'),
  },
];

export function findResource(uri: string): Resource | undefined {
  if (!uri.startsWith(THREAD_PREFIX)) return RESOURCES.find((resource) => resource.uri === uri);
  const thread = decodeURIComponent(uri.slice(THREAD_PREFIX.length));
  return {
    uri,
    name: thread,
    description: 'One thread.',
    read: (hub) => readThread(hub, { thread, limit: MAX_LISTED }),
    isChangedBy: ({ type, data }) => type === 'message.posted' && data.thread === thread,
  };
}
