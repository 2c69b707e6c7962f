import { mentionAt } from '../../../api/mentions.ts';
import type { RemoteAgent } from '../../../api/records/links.ts';
import { AUTO, EVERYONE } from '../../../api/records/mail.ts';
import type { Offer } from '../../commands/offers.ts';
import { type SlashCommand, startsWithAgentName } from '../../commands/slash-commands.ts';
import type { Editor } from '../input/editor.ts';
import type { State } from '../state.ts';

const MAX_FILES = 30;
const MAX_COMMAND_LENGTH = 200;

export interface Candidate {
  /** What takes the place of the text from `start` to `end`. */
  text: string;
  detail: string;
}

export interface Completions {
  start: number;
  end: number;
  candidates: Candidate[];
}

type Commands = ReadonlyArray<Omit<SlashCommand, 'run'>>;
type Context = Pick<State, 'draft' | 'agents' | 'files'> & { remotes: RemoteAgent[]; offers: Offer[] };

/** What the word at the cursor could become: a command, its argument, an agent or a path. */
export function completionsFor(context: Context, commands: Commands): Completions | undefined {
  const { text, cursor } = context.draft;
  const found = commandCompletions(context, commands) ?? mentionCompletions(context);
  if (!found) return undefined;
  const end = Math.max(found.end, cursor);
  const isComplete = found.candidates.length === 1 && found.candidates[0]?.text === text.slice(found.start, end);
  return found.candidates.length === 0 || isComplete ? undefined : { ...found, end };
}

/** The command being typed: its name, its finished arguments, and the start of the next. */
export function commandAt({ text, cursor }: Editor): { name: string; earlier: string[]; typed?: string } | undefined {
  const line = text.slice(0, cursor);
  if (line.length > MAX_COMMAND_LENGTH || !/^\/[a-z-]*( .*)?$/i.test(line)) return undefined;
  const [name = '', ...words] = line.slice(1).split(/ +/);
  return { name: name.toLowerCase(), earlier: words.slice(0, -1), typed: words.at(-1) };
}

function commandCompletions({ draft, agents, offers }: Context, commands: Commands): Completions | undefined {
  const { name, earlier = [], typed } = commandAt(draft) ?? {};
  const end = draft.cursor;
  if (name === undefined || typed?.startsWith('@')) return undefined;
  if (typed === undefined) {
    const all = commands.map(({ name, args, summary }) => ({
      text: `/${name}`,
      detail: `${summary}${args && `: ${args}`}`,
    }));
    return { start: 0, end, candidates: startingWith(`/${name}`, all) };
  }
  const command = earlier.length === 0 ? commands.find((candidate) => candidate.name === name) : undefined;
  const all: Offer[] = [
    ...(startsWithAgentName(command?.args ?? '') ? agents.map(({ name, state }): Offer => [name, state]) : []),
    ...(command?.choices ?? []).map((choice): Offer => [choice]),
    ...offers,
  ];
  const candidates = all.map(([text, detail = '']) => ({ text, detail }));
  return { start: end - typed.length, end, candidates: startingWith(typed, candidates) };
}

function mentionCompletions({ draft, agents, files, remotes }: Context): Completions | undefined {
  const mention = mentionAt(draft.text, draft.cursor);
  if (!mention) return undefined;
  const labels = new Set(agents.flatMap(({ role, tags }) => [role, ...tags]));
  const agentsWith = (label: string): string =>
    agents.flatMap(({ name, role, tags }) => (role === label || tags.includes(label) ? name : [])).join(', ');
  const names = [
    ...agents.map(({ name, state }) => ({ text: `@${name}`, detail: state })),
    ...remotes.map(({ name, state, kind }) => ({ text: `@${name}`, detail: `remote, ${state ?? kind}` })),
    ...(agents.length > 1 ? EVERYONE : []).map((name) => ({ text: `@${name}`, detail: 'a group' })),
    { text: `@${AUTO}`, detail: 'whoever is free' },
    ...[...labels].map((label) => ({ text: `@${label}`, detail: agentsWith(label) })),
  ];
  const paths = mention.query === '' ? [] : matchingPaths(mention.query, files);
  const candidates = [
    ...startingWith(`@${mention.query}`, names),
    ...paths.map((path) => ({ text: /[^\p{L}\p{N}_./+-]/u.test(path) ? `@"${path}"` : `@${path}`, detail: '' })),
  ];
  return { start: mention.start, end: mention.end, candidates };
}

function startingWith(typed: string, candidates: Candidate[]): Candidate[] {
  return candidates.filter(({ text }) => text.toLowerCase().startsWith(typed.toLowerCase()));
}

/** Paths that start with the query, then files whose name does, then any that hold it. */
function matchingPaths(query: string, files: string[]): string[] {
  const wanted = query.toLowerCase().replace(/^\.\//, '');
  const ranks: string[][] = [[], [], []];
  for (const path of files) {
    const lower = path.toLowerCase();
    const at = lower.indexOf(wanted);
    if (at >= 0) ranks[at === 0 ? 0 : lower.includes(`/${wanted}`) ? 1 : 2]?.push(path);
  }
  return ranks.flat().slice(0, MAX_FILES);
}
