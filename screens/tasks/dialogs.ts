import { remoteAgentsOf } from '../../src/api/records/links.ts';
import { HUMAN } from '../../src/api/records/mail.ts';
import type { Task } from '../../src/api/records/tasks.ts';
import {
  type App,
  button,
  openDialog,
  openPrompt,
  openQuestion,
  revealItem,
  runCommand,
  runCommandWithText,
} from '../kit/actions.ts';
import { nameLabel, span } from '../kit/text.ts';

const FLAGS_HELP =
  '--assignee AGENT, --role ROLE, --depends-on 1,2, --due 2h, --priority high or --description TEXT. Quote a title that has -- in it';

export function promptForNewTask(app: App): void {
  openPrompt(app, 'New task', { label: 'Title', verb: 'add', submit: addTask }, `A title, then perhaps ${FLAGS_HELP}.`);
}

export function promptForComment(app: App, { ref }: Task): void {
  const comment = (_: App, text: string): unknown => runCommand(app, 'task comment', { id: ref, comment: text.trim() });
  openPrompt(app, `${ref}: comment`, { label: '›', submit: comment }, 'Whoever has claimed it is told.');
}

export function promptForEdit(app: App, { ref, title }: Task): void {
  const edit = (_: App, text: string): unknown => runCommandWithText(app, 'task edit', text, { id: ref });
  const quotedTitle = title.includes('--') ? JSON.stringify(title) : title;
  openPrompt(app, `${ref}: edit`, { label: '›', submit: edit }, `A new title, or ${FLAGS_HELP}.`, quotedTitle);
}

export async function promptForAssignee(app: App, { id, ref }: Task): Promise<void> {
  const { call } = app.client;
  const [members, links] = await Promise.all([call('agents.members', {}), call('links.list', {})]);
  const names = [...[...members, ...remoteAgentsOf(links)].map(({ name }) => name), HUMAN, 'none'];
  openDialog(app, {
    title: `Assign ${ref}`,
    width: 48,
    field: { label: '›', verb: 'assign' },
    choices: (state, typed) =>
      names
        .filter((name) => name.includes(typed.trim().toLowerCase().replace(/^@/, '')))
        .map((assignee) => ({
          label: [assignee === 'none' ? span(assignee) : nameLabel(assignee, state)],
          run: () => app.client.call('tasks.edit', { id, assignee }),
        })),
  });
}

export function confirmCancel(app: App, { ref, title }: Task): void {
  openQuestion(app, `Cancel ${ref}?`, `${title}. Tasks that wait for it go ahead.`, [
    button('y', 'cancel it', () => runCommand(app, 'task cancel', { id: ref })),
    button('n', 'keep'),
  ]);
}

async function addTask(app: App, text: string): Promise<void> {
  await runCommandWithText(app, 'task add', text);
  const [newest] = (await app.client.call('tasks.list', {}))
    .filter(({ createdBy }) => createdBy === HUMAN)
    .sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  if (newest) revealItem(app, 'tasks', newest.id);
}
