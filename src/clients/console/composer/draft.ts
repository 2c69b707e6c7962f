import { memoizeOne } from 'memoize-one';
import { type Link, remoteAgentsOf } from '../../../api/records/links.ts';
import type { FlowSummary } from '../../../api/records/teamwork.ts';
import type { Offer } from '../../commands/offers.ts';
import { ALL_COMMANDS, flowCommand, type SlashCommand } from '../../commands/slash-commands.ts';
import { contentSize } from '../components/panel.tsx';
import { flowDefinitions, links } from '../hub-queries.ts';
import { type Editor, editorOf, insert, replaceRange } from '../input/editor.ts';
import { applyKey } from '../input/editor-keys.ts';
import type { Stroke } from '../input/key.ts';
import type { App } from '../model.ts';
import type { State } from '../state.ts';
import { type Completions, completionsFor } from './completion.ts';
import { listFiles } from './files.ts';
import { argumentOffers, lineToComplete } from './offers.ts';

const FILES_STALE_MS = 10_000;

let filesListedAt = Number.NEGATIVE_INFINITY;

// The keys, the hints and the list each ask for the completions of the same draft.
const memoizedCompletions = memoizeOne(
  (
    draft: Editor,
    agents: State['agents'],
    files: string[],
    commands: SlashCommand[],
    linked: Link[] = [],
    offers: Offer[] = [],
  ) => completionsFor({ draft, agents, files, offers, remotes: remoteAgentsOf(linked) }, commands),
);

const commandsWithFlows = memoizeOne((flows: FlowSummary[] = []): SlashCommand[] => [
  ...ALL_COMMANDS,
  ...flows.map(flowCommand).filter(({ name }) => !ALL_COMMANDS.some((command) => command.name === name)),
]);

export function draftWidth({ size }: State): number {
  return contentSize(size).width;
}

export function editDraft(app: App, event: Stroke): void {
  const { draft } = app.state;
  const edited = event.type === 'paste' ? insert(draft, event.text) : applyKey(draft, event, draftWidth(app.state));
  if (edited) setDraft(app, edited);
  else if (event.type === 'key' && ['up', 'down'].includes(event.name))
    recallHistory(app, event.name === 'up' ? -1 : 1);
}

export function setDraft(app: App, draft: Editor): void {
  const recalled = draft.text === app.state.draft.text ? app.state.recalled : undefined;
  app.set({ draft, recalled, completion: undefined });
  if (!draft.text.includes('@') || performance.now() - filesListedAt < FILES_STALE_MS) return;
  filesListedAt = performance.now();
  // A failure is ignored: everything but paths is still completed.
  listFiles(app.client.location).then(
    (files) => app.set({ files }),
    () => {},
  );
}

export function openCompletions(state: State): Completions | undefined {
  const { draft, agents, files, completion, focus, recalled } = state;
  if (focus !== 'composer' || completion === 'dismissed' || recalled) return undefined;
  const offers = argumentOffers.of(state, lineToComplete(state));
  return memoizedCompletions(
    draft,
    agents,
    files,
    commandsWithFlows(flowDefinitions.of(state)),
    links.of(state),
    offers,
  );
}

export function chosenCompletion({ completion }: State): number {
  return typeof completion === 'number' ? completion : 0;
}

/** Whether the word at the cursor is a prefix of the first completion. A match inside a path does not count. */
export function isHalfTyped(state: State): boolean {
  const { start, end, candidates = [] } = openCompletions(state) ?? {};
  const typed = state.draft.text.slice(start, end).toLowerCase();
  const isWhole = candidates.some(({ text }) => text.toLowerCase() === typed);
  return !['', '@'].includes(typed) && !isWhole && candidates[0]?.text.toLowerCase().startsWith(typed) === true;
}

export function moveCompletion(app: App, step: number): void {
  const total = openCompletions(app.state)?.candidates.length ?? 1;
  app.set({ completion: (chosenCompletion(app.state) + step + total) % total });
}

export function acceptCompletion(app: App): void {
  const { draft } = app.state;
  const completions = openCompletions(app.state);
  const candidate = completions?.candidates[chosenCompletion(app.state)];
  if (!completions || !candidate) return;
  const end = completions.end + (draft.text[completions.end] === ' ' ? 1 : 0);
  setDraft(app, replaceRange(draft, completions.start, end, `${candidate.text} `));
}

function recallHistory(app: App, step: number): void {
  const { history, draft, recalled = { index: history.length, unsent: draft.text } } = app.state;
  const index = recalled.index + step;
  if (index < 0 || index > history.length) return;
  const text = history[index];
  app.set({
    draft: editorOf(text ?? recalled.unsent),
    recalled: text === undefined ? undefined : { ...recalled, index },
  });
}
