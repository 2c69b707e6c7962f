import { type ReactNode, useMemo } from 'react';
import { HUMAN, type Message, type Thread } from '../../src/api/records/mail.ts';
import { excerpt, formatClockTime } from '../../src/lib/text/phrases.ts';
import { updateList } from '../kit/actions.ts';
import { Detail, Lines, ListDetail, Row, type Screen } from '../kit/components.ts';
import {
  declareKeys,
  query,
  useApp,
  useAppearance,
  useFilterText,
  useKeys,
  useList,
  useQuery,
  useWidth,
} from '../kit/hooks.ts';
import { messageLines, nameLabel, span } from '../kit/text.ts';
import { type Conversation, readConversation } from './conversation.ts';
import { offerExport, reply, startThread } from './dialogs.ts';
import { allThreads, MAX_THREADS, useMarkRead } from './unread.ts';

const MAX_HITS = 200;
const HIT_LENGTH = 500;

/** A thread, or a message that the search found in one. */
type Item = { thread: Thread; hit?: undefined } | { thread?: undefined; hit: Message };

const searchResults = query(['message.posted'], async (call, text): Promise<Item[]> => {
  // The word being typed matches any word that starts with it.
  const words = /(^|\s)[\p{L}\p{N}]{2,}$/u.test(text) ? `${text}*` : text;
  const [hits, threads] = await Promise.all([
    call('mail.search', { query: words, limit: MAX_HITS, bodyLength: HIT_LENGTH }),
    call('threads.list', { filter: text, limit: MAX_THREADS }),
  ]);
  return [...threads.map((thread) => ({ thread })), ...hits.map((hit) => ({ hit }))];
});

const conversationOf = query(['message.', 'delivery.', 'agent.changed'], readConversation);

const KEYS = declareKeys({
  reply: { keys: ['r'], hint: 'reply', description: 'Reply in the thread' },
  'export-thread': { keys: ['e'], hint: 'export', description: 'Export the thread' },
  'new-thread': { keys: ['n'], hint: 'new', description: 'Start a thread', fromAnyScreen: true },
  search: {
    keys: ['/'],
    hint: 'search',
    description: 'Search all messages: words, "phrases", from:, to:, thread:, since:',
    fromAnyScreen: true,
  },
});

export const threadsScreen: Screen = {
  id: 'threads',
  title: 'Threads',
  Component: Threads,
  keys: KEYS,
  backgroundQueries: [allThreads],
  badge: (state) => ({ count: (allThreads.of(state) ?? []).reduce((sum, { unread }) => sum + unread, 0) }),
};

function Threads(): ReactNode {
  const app = useApp();
  const search = useFilterText().trim();
  const threads = useQuery(allThreads);
  const threadItems = useMemo(() => threads?.map((thread): Item => ({ thread })), [threads]);
  const results = useQuery(searchResults, search || null, { keepPrevious: true });
  const list = useList(search ? results : threadItems, {
    getKey: ({ thread, hit }) => (thread ? thread.name : `[${hit.id}]`),
  });
  const item = list.selected;
  const range = item && { thread: threadNameOf(item), before: item.hit && item.hit.seq + 1 };
  const conversation = useQuery(conversationOf, range ? JSON.stringify(range) : null);
  useMarkRead(conversation && item?.thread?.name);
  useKeys(KEYS, {
    reply: item && (() => reply(app, item.hit, conversation?.messages ?? [])),
    'export-thread': item && (() => offerExport(app, threadNameOf(item))),
    'new-thread': () => startThread(app),
    search: () => updateList(app, { part: 'filter' }),
  });
  return (
    <ListDetail
      list={list}
      empty="No messages yet. Press n to start a thread, or write from the dashboard."
      ItemRow={ThreadRow}
    >
      {item && (
        <Detail
          title={[span(threadNameOf(item), { bold: true }), span(item.hit ? ', up to the match' : '')]}
          mode="follow"
        >
          {conversation && <Messages {...conversation} />}
        </Detail>
      )}
    </ListDetail>
  );
}

function ThreadRow({ item: { thread, hit } }: { item: Item }): ReactNode {
  const appearance = useAppearance();
  const { muted, accent } = appearance.theme;
  const time = span(formatClockTime(hit ? hit.createdAt : thread.last.at), { fg: muted });
  if (hit) return <Row left={[nameLabel(hit.from, appearance), span(` ${excerpt(hit.body)}`)]} right={[time]} />;
  const { name, unread, last } = thread;
  const preview = `  ${last.from === HUMAN ? 'you' : last.from}: ${last.excerpt}`;
  const news = span(unread > 0 ? `${unread} new ` : '', { fg: accent, bold: true });
  return <Row left={[span(name, { bold: unread > 0 }), span(preview, { fg: muted })]} right={[news, time]} />;
}

function Messages({ messages, hasOlder }: Conversation): ReactNode {
  const appearance = useAppearance();
  const width = useWidth();
  return (
    <>
      {hasOlder && <Row left={[span('Older messages are in the export: press e.', { fg: appearance.theme.muted })]} />}
      <Lines lines={messages.flatMap((message) => [[], ...messageLines(message, appearance, width)]).slice(1)} />
    </>
  );
}

function threadNameOf({ thread, hit }: Item): string {
  return thread ? thread.name : hit.thread;
}
