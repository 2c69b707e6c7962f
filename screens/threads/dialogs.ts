import { COLAB, HUMAN, type Message } from '../../src/api/records/mail.ts';
import { exportTranscript } from '../../src/clients/common/export.ts';
import { replyDialog } from '../../src/clients/console/dialogs/reply.ts';
import { type App, openDialog, openPrompt, showToast, updateList } from '../kit/actions.ts';

/** Replies to the search hit, or else to the last of `messages` that someone else wrote for the human to read. */
export function reply(app: App, hit: Message | undefined, messages: Message[]): void {
  const message =
    messages.find(({ id }) => id === hit?.id) ??
    hit ??
    messages.findLast(({ from, recipients }) => (from === COLAB ? recipients[0]?.name === HUMAN : from !== HUMAN)) ??
    messages.at(-1);
  if (message) openDialog(app, replyDialog(message));
}

export function startThread(app: App): void {
  const promptForMessage = (_: App, thread: string): void => {
    const submit = async ({ client }: App, body: string): Promise<void> => {
      const sent = await client.call('mail.send', { body, thread, cwd: client.location.cwd });
      updateList(app, { selected: sent.thread, chosen: true }, 'threads');
    };
    const lastRecipients = app.state.lastRecipients.map((name) => `@${name}`).join(' ');
    openPrompt(
      app,
      thread,
      { label: 'Message', verb: 'send', submit },
      `Start with @name or #channel to say who it is for.${lastRecipients && ` Otherwise it goes to ${lastRecipients}.`}`,
    );
  };
  openPrompt(app, 'New thread', { label: 'Name', submit: promptForMessage }, 'What is it about?');
}

export function offerExport(app: App, thread: string): void {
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
