import { IMPORTANCES } from '../../../api/records/mail.ts';
import { pluralize } from '../../../lib/text/phrases.ts';
import type { Client } from '../../common/connect.ts';
import { describeMessage } from '../../common/describe.ts';
import { describeUnknownThread, normalizeName } from '../../common/unknown-names.ts';
import { type Command, shellCommand, slashCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, as, flag, json, limit, nameList, option, redact, seconds, text } from '../parameters.ts';
import { required } from '../slash-arguments.ts';

export const mailCommands = {
  send: standaloneCommand('send a message to those it mentions', {
    params: {
      words: argument('<text...>', {
        help: 'the message, a slash command, or - to read standard input',
        offers: OFFERS.mentions,
      }),
      thread: option('--thread <thread>', 'the thread to post in', { offers: OFFERS.threads }),
      subject: option('--subject <subject>', 'its subject, which names its thread by default'),
      replyTo: option('--reply-to <id>', 'the message that it answers'),
      cc: option('--cc <name>', 'copy it, without waking them; repeatable', { parse: nameList, offers: OFFERS.agents }),
      importance: option('--importance <level>', 'low, normal, high or urgent', { choices: IMPORTANCES }),
      ackRequired: flag('--ack-required', 'ask for an acknowledgement'),
      replyRequired: flag('--reply-required', 'ask for a reply'),
      as,
      json,
    },
    run: async (values, shell) => (await import('./standalone/send.ts')).send(values, shell),
  }),
  messages: shellCommand('show the latest messages and their receipts', {
    params: {
      thread: option('--thread <thread>', 'only this thread', { offers: OFFERS.threads }),
      archived: flag('--archived', 'also those from before /fresh'),
      limit,
    },
    run: ({ call }, values) => call('mail.list', values),
    describe: async (messages, { thread }, { call }) =>
      messages.map(describeMessage).join('\n\n') || (await describeUnknownThread(call, thread)) || 'No messages yet.',
  }),
  inbox: standaloneCommand('take your unread mail', {
    params: {
      wait: option('--wait <time>', 'with none, wait this long for some', { parse: seconds }),
      limit: { ...limit, default: 1000 },
      as,
      json,
    },
    run: (values, { withHub }) =>
      withHub(values, async (client) => (await import('./standalone/inbox.ts')).printInbox(client, values)),
  }),
  search: shellCommand('search all messages, newest first', {
    params: {
      query: text('<query...>', { help: 'words, "phrases", from:NAME, to:NAME, thread:NAME and since:2h' }),
      limit,
    },
    // A query may start with a dash.
    allowsUnknownOptions: true,
    run: ({ call }, values) => call('mail.search', values),
    describe: (found) => found.map(describeMessage).join('\n\n') || 'Nothing matches.',
  }),
  export: standaloneCommand('write a transcript to a file', {
    params: {
      name: argument('<name>', {
        help: 'an agent, or chat',
        missing: 'What to export',
        choices: ['chat'],
        offers: OFFERS.agents,
      }),
      file: text('<file>', { help: 'ending in .txt, .md, .json, .html or .cast; - prints it' }),
      thread: option('--thread <thread>', 'only this thread of the chat', { shellOnly: true, offers: OFFERS.threads }),
      redact,
      force: flag('--force', 'replace a file that is not an earlier export'),
      json,
    },
    run: (values, { withHub }) =>
      withHub({}, async (client) => {
        const { exportTranscript, renderTranscript } = await import('../../common/export.ts');
        if (values.file === '-') {
          const { content } = await renderTranscript(client, values, values.json ? '.json' : '.txt');
          return { data: values.json && JSON.parse(content), text: content };
        }
        const { summary, ...data } = await exportTranscript(client, values);
        return { data, text: summary };
      }),
    slash: {
      usage: 'NAME|chat FILE [--force] [--no-redact]',
      summary: 'Write a transcript as .txt, .md, .json, .html or .cast',
      run: async (client, values) =>
        (await (await import('../../common/export.ts')).exportTranscript(client, values)).summary,
    },
  }),
  ask: slashCommand('Send to one agent, leaving the default recipients alone', {
    usage: 'NAME TEXT',
    params: { name: argument('[name]'), body: text('[text]') },
    run({ call, location }, { name, body }) {
      const to = [required(name?.replace(/[:,]$/, ''), "The agent's name")];
      return call('mail.send', { to, body: required(body, 'The message'), cwd: location.cwd });
    },
  }),
  retry: slashCommand('Queue failed messages again', {
    params: { which: argument('[name|id]') },
    async run(client, { which }) {
      const queued = await client.call('mail.retry', await selectDeliveries(client, which));
      return queued > 0 ? `Queued ${pluralize(queued, 'message')} again.` : 'No message has failed.';
    },
  }),
  cancel: slashCommand('Withdraw messages that are still queued', {
    params: { which: argument('[name|id]') },
    async run(client, { which }) {
      const cancelled = await client.call('mail.cancel', await selectDeliveries(client, which));
      return cancelled > 0 ? `Cancelled ${pluralize(cancelled, 'message')}.` : 'No message is queued.';
    },
  }),
  join: topicCommand('Join a channel or topic, or put an agent in it', 'topics.subscribe', 'joined'),
  leave: topicCommand('Leave a channel or topic', 'topics.unsubscribe', 'left'),
};

function topicCommand(summary: string, operation: 'topics.subscribe' | 'topics.unsubscribe', verb: string): Command {
  return slashCommand(summary, {
    params: { topic: argument('<#topic>'), agent: argument('[name]') },
    quotes: true,
    async run(client, values) {
      const { agent, topic } = await client.call(operation, values);
      return `${agent === client.name ? 'You' : agent} ${verb} ${topic}.`;
    },
  });
}

/** Reads a word as an agent's name if there is such an agent, and otherwise as a message's id. */
async function selectDeliveries({ call }: Client, typed = ''): Promise<{ id?: string; agent?: string }> {
  const word = normalizeName(typed);
  if (word === '') return {};
  const [agents, needs] = await Promise.all([call('agents.list', {}), call('hub.needs', {})]);
  // Mail can wait for an agent that is not running.
  const names = [...agents.map(({ name }) => name), ...needs.map(({ agent }) => agent)];
  return names.includes(word) ? { agent: word } : { id: word };
}
