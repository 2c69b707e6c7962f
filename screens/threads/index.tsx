import { COLAB, HUMAN, type Message, type Thread } from '../../src/api/records/mail.ts';
import { exportTranscript } from '../../src/clients/common/export.ts';
import { nameLabel } from '../../src/clients/console/components/agent-labels.ts';
import { messageLines } from '../../src/clients/console/components/message.ts';
import { openDialog, openPrompt } from '../../src/clients/console/dialogs/open.ts';
import { replyDialog } from '../../src/clients/console/dialogs/reply.ts';
import { listScreen } from '../../src/clients/console/lists/list-screen.tsx';
import { listStateOf, updateList } from '../../src/clients/console/lists/list-state.ts';
import { type ListSpec, selectedItem } from '../../src/clients/console/lists/use-list.ts';
import type { App } from '../../src/clients/console/model.ts';
import { query, whileOn } from '../../src/clients/console/queries.ts';
import type { State } from '../../src/clients/console/state.ts';
import { alignLeftAndRight, type Line, span } from '../../src/clients/console/text/spans.ts';
import { showToast } from '../../src/clients/console/toast.ts';
import { clock, excerpt } from '../../src/lib/text/phrases.ts';
import { readConversation } from './conversation.ts';
import { MAX_THREADS, markRead, threads } from './unread.ts';

const ID = 'threads';
const MAX_HITS = 200;
const HIT_LENGTH = 500;

/** A thread, or a message that the search found in one. */
type Item = { thread: Thread; hit?: undefined } | { thread?: undefined; hit: Message };

const filterOf = (state: State): string => listStateOf(state, ID).filter.text.trim();
const nameOfThread = ({ thread, hit }: Item): string => (thread ? thread.name : hit.thread);

const found = query(
  ['message.posted'],
  async (call, text): Promise<Item[]> => {
    // The word being typed matches as the start of one.
    const searching = call('mail.search', {
      query: /(^|\s)[\p{L}\p{N}]{2,}$/u.test(text) ? `${text}*` : text,
      limit: MAX_HITS,
      bodyLength: HIT_LENGTH,
    });
    const [named, hits] = await Promise.all([call('threads.list', { filter: text, limit: MAX_THREADS }), searching]);
    return [...named.map((thread) => ({ thread })), ...hits.map((hit) => ({ hit }))];
  },
  whileOn(ID, (state) => filterOf(state) || undefined),
);

const conversation = query(
  ['message.', 'delivery.', 'agent.changed'],
  readConversation,
  whileOn(ID, (state) => {
    const item = selectedItem(spec, state);
    return item && JSON.stringify({ thread: nameOfThread(item), before: item.hit && item.hit.seq + 1 });
  }),
);

const spec: ListSpec<Item> = {
  id: ID,
  title: 'Threads',
  queries: [threads, found, conversation],
  badge: (state) => ({ count: (threads.of(state) ?? []).reduce((sum, { unread }) => sum + unread, 0) }),
  items: (state) => (filterOf(state) ? found.latest(state) : threads.of(state)?.map((thread) => ({ thread }))),
  key: ({ thread, hit }) => (thread ? thread.name : `[${hit.id}]`),
  row,
  empty: 'No messages yet. Press n to start a thread, or write from the dashboard.',
  detailTitle: (item) => [span(nameOfThread(item), { bold: true }), span(item.hit ? ', up to the match' : '')],
  detail(_, state, width) {
    const { messages = [], hasOlder } = conversation.of(state) ?? {};
    const older = hasOlder ? [[span('Older messages are in the export: press e.', { fg: state.theme.muted })]] : [];
    return [...older, ...messages.flatMap((message) => [[], ...messageLines(message, state, width)]).slice(1)];
  },
  detailMode: 'end',
  review(app) {
    const name = selectedItem(spec, app.state)?.thread?.name;
    if (name !== undefined && conversation.of(app.state)) markRead(app, name);
  },
  actions: [
    { id: 'reply', keys: ['r'], hint: 'reply', description: 'Reply in the thread', run: reply },
    {
      id: 'export-thread',
      keys: ['e'],
      hint: 'export',
      description: 'Export the thread',
      run: (app, item) => offerExport(app, nameOfThread(item)),
    },
  ],
  bindings: [
    { id: 'new-thread', keys: ['n'], hint: 'new', description: 'Start a thread', run: startThread },
    {
      id: 'search',
      keys: ['/'],
      hint: 'search',
      description: 'Search all messages: words, "phrases", from:, to:, thread:, since:',
      run: (app) => updateList(app, { part: 'filter' }),
    },
  ],
};

export const threadsScreen = listScreen(spec);

function row({ thread, hit }: Item, state: State, width: number): Line {
  const muted = { fg: state.theme.muted };
  if (hit)
    return alignLeftAndRight(
      [nameLabel(hit.from, state), span(` ${excerpt(hit.body)}`)],
      [span(clock(hit.createdAt), muted)],
      width,
    );
  const { name, unread, last } = thread;
  const right = [
    span(unread > 0 ? `${unread} new ` : '', { fg: state.theme.accent, bold: true }),
    span(clock(last.at), muted),
  ];
  return alignLeftAndRight(
    [span(name, { bold: unread > 0 }), span(`  ${last.from === HUMAN ? 'you' : last.from}: ${last.excerpt}`, muted)],
    right,
    width,
  );
}

function reply(app: App, { hit }: Item): void {
  const messages = conversation.of(app.state)?.messages ?? [];
  const message =
    messages.find(({ id }) => id === hit?.id) ??
    hit ??
    messages.findLast(({ from, recipients }) => (from === COLAB ? recipients[0]?.name === HUMAN : from !== HUMAN)) ??
    messages.at(-1);
  if (message) openDialog(app, replyDialog(message));
}

function startThread(app: App): void {
  const write = (_: App, thread: string): void => {
    const submit = async ({ client }: App, body: string): Promise<void> => {
      const sent = await client.call('mail.send', { body, thread, cwd: client.place.cwd });
      updateList(app, { selected: sent.thread, chosen: true }, ID);
    };
    const usual = app.state.lastRecipients.map((name) => `@${name}`).join(' ');
    openPrompt(
      app,
      thread,
      { label: 'Message', verb: 'send', submit },
      `Start with @name or #channel to say who it is for.${usual && ` Otherwise it goes to ${usual}.`}`,
    );
  };
  openPrompt(app, 'New thread', { label: 'Name', submit: write }, 'What is it about?');
}

function offerExport(app: App, thread: string): void {
  const submit = async (_: App, file: string): Promise<void> =>
    showToast(app, (await exportTranscript(app.client, { name: 'chat', thread, file })).summary);
  openPrompt(
    app,
    `Export ${thread}`,
    { label: 'File', submit },
    'As .md, .txt or .json.',
    `${thread.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-/, '')}.md`,
  );
}
