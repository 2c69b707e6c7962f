import pLimit from 'p-limit';
import { parseMentions } from '../../../api/mentions.ts';
import { messageOf } from '../../../lib/errors.ts';
import type { SlashClient, SlashReply } from '../../commands/define.ts';
import { isSlashCommand } from '../../commands/slash-arguments.ts';
import { invokeCommand, runSlashCommand, type SlashCommand } from '../../commands/slash-commands.ts';
import type { CommandName, ValuesOf } from '../../commands/table.ts';
import { describeInterrupted, describeMentionedFile } from '../../common/describe.ts';
import { openTextDialog } from '../dialogs/open.ts';
import { editorOf } from '../input/editor.ts';
import type { App } from '../model.ts';
import { showPaneOf } from '../panes/actions.ts';
import type { State } from '../state.ts';
import { showToast } from '../toast.ts';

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

async function submit(app: App, text: string): Promise<void> {
  const { client } = app;
  const reply = isSlashCommand(text)
    ? runSlashCommand(slashClient(app), text)
    : client.call('mail.send', { body: text, cwd: client.location.cwd });
  return showReply(app, text.trim(), await reply);
}

/** Runs a slash command with values, and shows its reply. */
export async function runCommand<Name extends CommandName>(
  app: App,
  name: Name,
  values: ValuesOf<Name>,
): Promise<void> {
  return showReply(app, `/${name}`, await invokeCommand(slashClient(app), name, values));
}

/** The same for a prompt, into which the user has typed the arguments that `values` lacks. */
export async function runCommandWithText<Name extends CommandName>(
  app: App,
  name: Name,
  typed: string,
  values: Partial<ValuesOf<Name>> = {},
): Promise<void> {
  return showReply(app, `/${name}`, await invokeCommand(slashClient(app), name, values, typed.trimStart()));
}

/** The same for a listed command that takes no arguments. */
export async function runListedCommand(app: App, command: SlashCommand): Promise<void> {
  return showReply(app, `/${command.name}`, await command.run(slashClient(app), undefined));
}

function slashClient(app: App): SlashClient {
  return { ...app.client, invokeBinding: (id) => app.invoke(id) };
}

/** A reply of several lines gets a dialog, titled with the first word of `command`. */
async function showReply(app: App, command: string, result: SlashReply): Promise<void> {
  if (typeof result !== 'string') {
    app.set({ lastRecipients: await app.client.call('mail.lastRecipients', {}) });
    showPaneOf(app, result.to);
    const skipped = result.files.filter((file) => file.skipped);
    if (skipped.length > 0) showToast(app, skipped.map(describeMentionedFile).join('\n'), true);
  } else if (result.includes('\n')) openTextDialog(app, command.split(/\s/)[0] ?? '', result);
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
