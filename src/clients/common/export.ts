import { closeSync, mkdirSync, openSync, readSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, extname, resolve } from 'node:path';
import type { TranscriptEntry } from '../../api/records/agents.ts';
import type { Message } from '../../api/records/mail.ts';
import { ColabError, messageOf } from '../../lib/errors.ts';
import { writeFileOrPipe } from '../../lib/system/bounded-io.ts';
import { formatDateAndTime, pluralize } from '../../lib/text/phrases.ts';
import { Redactor } from '../../lib/text/redactor.ts';
import type { Client } from './connect.ts';
import { messageFootnotes, messageHeading } from './describe.ts';
import { htmlPage } from './export/html.ts';
import { asMarkdown, asText, TRANSCRIPT_TITLE, type Transcript } from './export/transcript.ts';
import { describeUnknownThread, normalizeName } from './unknown-names.ts';

const CHAT_NAMES = ['chat', 'master'];
const MESSAGES_PER_PAGE = 200;
const PROSE_KINDS: Array<TranscriptEntry['kind']> = ['prompt', 'remark', 'answer', 'notice'];

const FORMATS: Record<string, (transcript: Transcript) => string> = {
  '.txt': asText,
  '.md': asMarkdown,
  '.html': (transcript) => htmlPage(`${TRANSCRIPT_TITLE}: ${transcript.name}`, asText(transcript)),
  '.json': ({ name, data }) => JSON.stringify({ kind: TRANSCRIPT_TITLE, name, ...data }, null, 2),
};

const EXTENSIONS = [...Object.keys(FORMATS), '.cast'];

export interface ExportRequest {
  /** An agent's name, or `chat`. */
  name: string;
  file: string;
  thread?: string;
  force?: boolean;
  /** Whether to take secrets out, which is the default. */
  redact?: boolean;
}

export async function exportTranscript(
  client: Client,
  request: ExportRequest,
): Promise<{ file: string; redacted: number; summary: string }> {
  const file = resolve(client.location.cwd, request.file.replace(/^~(?=\/)/, homedir()));
  const extension = extname(file).toLowerCase() || '.txt';
  if (!EXTENSIONS.includes(extension))
    throw new ColabError(`Cannot export as ${extname(file)}. Use ${EXTENSIONS.join(', ')}.`, 'usage');
  if (request.file === '-') throw new ColabError('Name a file to write.', 'usage');
  const { content, what, redactor } = await renderTranscript(client, request, extension);
  try {
    if (!request.force && wouldOverwriteWork(file))
      throw new Error('it is not an earlier export. Add --force to replace it');
    mkdirSync(dirname(file), { recursive: true });
    writeFileOrPipe(file, `${content}\n`);
  } catch (error) {
    throw new ColabError(`Cannot write ${file}: ${messageOf(error)}.`);
  }
  return { file, redacted: redactor.secrets, summary: `Exported ${what} to ${file}, ${redactor.summary}.` };
}

export async function renderTranscript(
  client: Client,
  { name: typed, thread, redact = true }: Omit<ExportRequest, 'file'>,
  extension: string,
): Promise<{ content: string; what: string; redactor: Redactor }> {
  const [name, redactor] = [normalizeName(typed), new Redactor(redact)];
  const [isChat, format] = [CHAT_NAMES.includes(name), FORMATS[extension]];
  if (!isChat && (!format || extension === '.html')) {
    const [recordings, { asCast, asHtml }] = await Promise.all([
      client.call('agents.recordings', { name }),
      import('./export/recording.ts'),
    ]);
    const content = await (format ? asHtml : asCast)(`${TRANSCRIPT_TITLE}: ${name}`, recordings, redactor);
    return { content, what: `${name}'s pane`, redactor };
  }
  if (!format) throw new ColabError('Only a pane can be exported as a recording. Name an agent.', 'usage');
  const transcript = await (isChat ? readChat(client, thread, redactor) : readAgent(client, name, redactor));
  return { content: format(transcript), what: pluralize(transcript.sections.length, 'entry', 'entries'), redactor };
}

async function readChat(client: Client, thread: string | undefined, redactor: Redactor): Promise<Transcript> {
  let messages: Message[] = [];
  for (let page: Message[] | undefined; page?.length !== 0; messages = [...page, ...messages]) {
    page = redactor.clean(
      await client.call('mail.list', { thread, before: messages[0]?.seq, archived: true, limit: MESSAGES_PER_PAGE }),
    );
  }
  const unknown = messages.length === 0 && (await describeUnknownThread(client.call, thread));
  if (unknown) throw new ColabError(unknown);
  const sections = messages.map((message) => ({
    heading: messageHeading(message),
    subject: message.subject,
    text: message.body,
    verbatim: false,
    notes: messageFootnotes(message),
  }));
  return { name: thread ?? 'chat', sections, data: { messages } };
}

async function readAgent(client: Client, name: string, redactor: Redactor): Promise<Transcript> {
  const entries = redactor.clean(await client.call('agents.transcript', { name }));
  const sections = entries.map(({ kind, at, text }) => ({
    heading: `${formatDateAndTime(at)}  ${kind}`,
    text,
    verbatim: !PROSE_KINDS.includes(kind),
    notes: [],
  }));
  return { name, sections, data: { entries } };
}

/** Whether the file has content, and is not an earlier export. */
function wouldOverwriteWork(file: string): boolean {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return false;
  const start = Buffer.alloc(80);
  const descriptor = openSync(file, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  return !start.includes(TRANSCRIPT_TITLE);
}
