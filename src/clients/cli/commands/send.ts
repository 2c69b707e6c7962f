import type { Command } from 'commander';
import { describeOutage } from '../../../api/describe/outage.ts';
import type { InputOf } from '../../../api/operations/index.ts';
import type { Client } from '../../common/connect.ts';
import { describeMessage, describeSent } from '../../common/describe.ts';
import { unknownThread } from '../../common/typos.ts';
import {
  asOption,
  type CommonOptions,
  jsonOption,
  repeated,
  seconds,
  textOf,
  wholeNumber,
  withHub,
} from '../with-hub.ts';
import { type InboxOptions, printInbox } from './inbox.ts';

interface ThreadOptions extends CommonOptions {
  thread?: string;
}

export function addMailCommands(program: Command): void {
  program
    .command('send')
    .description('send a message to those it mentions')
    .argument('<text...>', 'the message, a slash command, or - to read standard input')
    .option('--thread <thread>', 'the thread to post in')
    .option('--subject <subject>', 'its subject, which names its thread by default')
    .option('--reply-to <id>', 'the message that it answers')
    .option('--cc <name>', 'copy it, without waking them; repeatable', repeated)
    .option('--importance <level>', 'low, normal, high or urgent')
    .option('--ack-required', 'ask for an acknowledgement')
    .option('--reply-required', 'ask for a reply')
    .addOption(asOption())
    .addOption(jsonOption())
    .action(send);

  program
    .command('messages')
    .description('show the latest messages and their receipts')
    .option('--thread <thread>', 'only this thread')
    .option('--archived', 'also those from before /fresh')
    .option('--limit <count>', 'how many', wholeNumber, 50)
    .addOption(jsonOption())
    .action((options: ThreadOptions & { limit: number }) =>
      withHub(options, async ({ call }) => {
        const messages = await call('mail.list', options);
        return {
          data: messages,
          text:
            messages.map(describeMessage).join('\n\n') ||
            ((await unknownThread(call, options.thread)) ?? 'No messages yet.'),
        };
      }),
    );

  program
    .command('inbox')
    .description('take your unread mail')
    .option('--wait <time>', 'with none, wait this long for some', seconds)
    .option('--limit <count>', 'how many', wholeNumber, 1000)
    .addOption(asOption())
    .addOption(jsonOption())
    .action((options: InboxOptions) => withHub(options, (client) => printInbox(client, options)));
  program
    .command('search')
    .description('search all messages, newest first')
    .argument('<query...>', 'words, "phrases", from:NAME, to:NAME, thread:NAME and since:2h')
    .option('--limit <count>', 'how many', wholeNumber, 50)
    .addOption(jsonOption())
    // A query may start with a dash.
    .allowUnknownOption()
    .action((words: string[], options: CommonOptions & { limit: number }) =>
      withHub(options, async ({ call }) => {
        const found = await call('mail.search', { query: words.join(' '), limit: options.limit });
        return { data: found, text: found.map(describeMessage).join('\n\n') || 'Nothing matches.' };
      }),
    );
  program
    .command('export')
    .description('write a transcript to a file')
    .argument('<name>', 'an agent, or chat')
    .argument('<file>', 'ending in .txt, .md, .json, .html or .cast; - prints it')
    .option('--thread <thread>', 'only this thread of the chat')
    .option('--no-redact', 'leave secrets in')
    .option('--force', 'replace a file that is not an earlier export')
    .addOption(jsonOption())
    .action((name: string, file: string, options: ThreadOptions & { force?: boolean; redact: boolean }) =>
      withHub(options, async (client) => {
        const { exportTranscript, renderTranscript } = await import('../../common/export.ts');
        if (file === '-') {
          const { content } = await renderTranscript(client, { ...options, name }, options.json ? '.json' : '.txt');
          return { data: options.json && JSON.parse(content), text: content };
        }
        const written = await exportTranscript(client, { ...options, name, file });
        return { data: { file: written.file, redacted: written.redacted }, text: written.summary };
      }),
    );
}

async function send(words: string[], options: ThreadOptions & Omit<InputOf<'mail.send'>, 'body'>): Promise<void> {
  const body = await textOf(words);
  const slash = body.trimStart().startsWith('/') ? await import('../../common/commands/slash-commands.ts') : undefined;
  await withHub(options, async (client) => {
    const result = slash?.isSlashCommand(body)
      ? await slash.runSlashCommand(client, body, [...slash.SLASH_COMMANDS, slash.SHELL_HELP])
      : await client.call('mail.send', { ...options, body, cwd: client.place.cwd });
    if (typeof result === 'string') return { data: { result }, text: result };
    return { data: result, text: [describeSent(result), ...(await holdUps(client, result.to))].join('\n') };
  });
}

/** Why the message will stay queued until the human acts. */
async function holdUps({ call }: Client, recipients: string[]): Promise<string[]> {
  const { agents, halted } = await call('hub.status', {});
  const hosted = agents.filter(({ name }) => recipients.includes(name));
  if (halted && hosted.length > 0) return ['It waits for "colab continue", since colab is halted.'];
  return hosted.flatMap(({ name, state, outage }) => {
    if (state === 'exited') return `It waits for "colab restart ${name}", since ${name} has exited.`;
    return outage ? `${name} is ${describeOutage(outage)}.` : [];
  });
}
