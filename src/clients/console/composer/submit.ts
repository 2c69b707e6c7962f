import pLimit from 'p-limit';
import { parseMentions } from '../../../api/mentions.ts';
import { messageOf } from '../../../lib/errors.ts';
import { describeFile, describeInterrupted } from '../../common/describe.ts';
import type { SlashCommand } from '../../common/commands/slash-arguments.ts';
import { isSlashCommand, runSlashCommand, SLASH_COMMANDS } from '../../common/commands/slash-commands.ts';
import { openTextDialog } from '../dialogs/open.ts';
import { editorOf } from '../input/editor.ts';
import type { App } from '../model.ts';
import { showPaneOf } from '../panes/actions.ts';
import type { State } from '../state.ts';
import { showToast } from '../toast.ts';
import { CONSOLE_COMMANDS } from './commands.ts';

const HISTORY = { entries: 200, entryLength: 20_000 };

// A message may be for the agent that the command before it starts.
const submissionQueue = pLimit(1);

/** Empties the composer at once, and puts the text back if it is refused. */
export function submitDraft(app: App): void {
  const { text } = app.state.draft;
  if (text.trim() === '') return;
  app.set({ draft: editorOf(), recalled: undefined, completion: undefined, chatScroll: undefined });
  addToHistory(app, text);
  void submissionQueue(() =>
    submit(app, text).catch((error) => {
      const typedSince = app.state.draft.text;
      app.set({ draft: editorOf(typedSince ? `${text}\n${typedSince}` : text), completion: 'dismissed' });
      showToast(app, messageOf(error), true);
    }),
  );
}

export function addToHistory(app: App, text: string): void {
  if (text.length > HISTORY.entryLength) return;
  app.set({ history: [...app.state.history.filter((entry) => entry !== text), text].slice(-HISTORY.entries) });
}

export async function submit(app: App, text: string): Promise<void> {
  const { client } = app;
  const own = CONSOLE_COMMANDS.map(
    (command): SlashCommand => ({ ...command, run: async () => app.invoke(command.name) ?? '' }),
  );
  const result = isSlashCommand(text)
    ? await runSlashCommand(client, text, [...SLASH_COMMANDS, ...own])
    : await client.call('mail.send', { body: text, cwd: client.place.cwd });
  if (typeof result !== 'string') {
    app.set({ lastRecipients: await client.call('mail.lastRecipients', {}) });
    showPaneOf(app, result.to);
    const skipped = result.files.filter((file) => file.skipped);
    if (skipped.length > 0) showToast(app, skipped.map(describeFile).join('\n'), true);
  } else if (result.includes('\n')) openTextDialog(app, text.trim().split(/\s/)[0] ?? '', result);
  else if (result !== '') showToast(app, result);
}

/** Whom the draft would go to, as far as the console can tell. */
export function addressees({ draft, lastRecipients }: State): string[] {
  const asked = /^\s*\/ask\s+@?([\w@-]+)/i.exec(draft.text)?.[1];
  if (asked) return [asked.toLowerCase()];
  const { leading, elsewhere } = parseMentions(draft.text);
  return [leading, elsewhere].find((names) => names.length > 0) ?? lastRecipients;
}

export async function interruptAddressees(app: App): Promise<void> {
  showToast(
    app,
    describeInterrupted(await app.client.call('agents.interruptAndReport', { names: addressees(app.state) })),
  );
}
