import type { InputOf } from '../../api/operations/index.ts';
import type { Sent } from '../../api/operations/mail.ts';
import type { Client } from '../common/connect.ts';
import type { Offers } from './offers.ts';
import { json, type Params, type Values } from './parameters.ts';

/** An entry of the command table. It is a subcommand if it has `runInShell`, and a slash command if it has `slash`. */
export interface Command<P extends Params = Params> {
  summary: string;
  params: P;
  /** In the shell, a word that starts with a dash and names no option is an argument. */
  allowsUnknownOptions?: true;
  runInShell?(values: Values<P>, shell: Shell): Promise<Output | undefined>;
  slash?: SlashForm<P>;
}

/** Where the slash command differs from what the rest of its entry would give. */
export interface SlashForm<P extends Params> {
  summary?: string;
  /** The arguments as help shows them. The composer completes a first argument called NAME with its agents. */
  usage?: string;
  /** Quotes group words, as in a shell. They always do in a command that takes options or a list. */
  quotes?: true;
  consoleOnly?: true;
  choices?: readonly string[];
  offers?(earlierWords: string[]): Offers | false | undefined;
  /** `given` has the values that a screen has supplied, which are not in `typed`. */
  parse?(typed: string, given: Partial<Values<P>>, client: Client): Partial<Values<P>> | Promise<Partial<Values<P>>>;
  run?(client: SlashClient, values: Values<P>): Promise<SlashReply>;
}

/** What a subcommand prints: `data` with --json, `text` without. */
export interface Output {
  data: unknown;
  text: string;
  /** If set, the exit code is 1. */
  failed?: boolean;
}

/** Text to show, or the message that the command has sent. */
export type SlashReply = string | Sent;

/** In the console, a command can also carry out a key binding. */
export type SlashClient = Client & { invokeBinding?(id: string): undefined };

export interface CommandClient extends Client {
  /** Warnings go to standard error in the shell, and below the reply of a slash command. */
  warn(warnings: string[]): void;
  /** The working folder of a subcommand. A slash command has none, so its relative paths start at the root. */
  shellFolder?: string;
}

/**
 * The functions that the CLI gives a subcommand. The last three load the command table, so an entry cannot import them.
 */
export interface Shell {
  /** Does `work` with the hub, which is started if need be. */
  withHub<Result>(identity: { as?: string }, work: (client: CommandClient) => Promise<Result>): Promise<Result>;
  textWithStandardInput(words: string[]): Promise<string>;
  runSlashCommand(client: Client, line: string): Promise<SlashReply>;
  loadConsole(): Promise<{
    runConsole(client: Client, options: { warnings: string[]; startup: InputOf<'hub.up'> }): Promise<void>;
  }>;
  loadDemo(): Promise<{ runDemo(): Promise<void> }>;
}

type Entry<P extends Params> = Partial<Pick<Command<P>, 'params' | 'allowsUnknownOptions'>>;

interface HubEntry<P extends Params, Result> extends Entry<P> {
  /** Calls the hub. The result is what --json prints. */
  run(client: CommandClient, values: Values<P>): Promise<Result>;
  /** Turns the result into text for people. */
  describe(result: Result, values: Values<P>, client: Client): string | Promise<string>;
  failed?(result: Result): boolean;
}

type NoParams = Record<never, never>;

/** Declares an entry that is both a subcommand and a slash command. */
export function command<Result, P extends Params = NoParams>(
  summary: string,
  entry: HubEntry<P, Result> & { slash?: SlashForm<P> & Partial<Pick<HubEntry<P, Result>, 'describe'>> },
): Command<P> {
  async function run(client: SlashClient, values: Values<P>): Promise<string> {
    const warnings: string[] = [];
    const result = await entry.run(
      { ...client, shellFolder: undefined, warn: (more) => warnings.push(...more) },
      values,
    );
    return [await (entry.slash?.describe ?? entry.describe)(result, values, client), ...warnings].join('\n');
  }
  return { ...shellCommand(summary, entry), slash: { run, ...entry.slash } };
}

/** A subcommand only. It takes --json, which comes last in its help unless `params` lists it. */
export function shellCommand<Result, P extends Params = NoParams>(
  summary: string,
  entry: HubEntry<P, Result>,
): Command<P> {
  return {
    ...entry,
    summary,
    params: { ...(entry.params as P), json },
    runInShell: (values, { withHub }) =>
      withHub(values as { as?: string }, async (client) => {
        const data = await entry.run(client, values);
        return { data, text: await entry.describe(data, values, client), failed: entry.failed?.(data) };
      }),
  };
}

/** A slash command only: for the composer, and for `colab send`. */
export function slashCommand<P extends Params = NoParams>(summary: string, entry: Entry<P> & SlashForm<P>): Command<P> {
  return { summary, params: entry.params ?? ({} as P), slash: { ...entry, summary } };
}

/**
 * A subcommand that needs no hub, or that decides by itself when to connect and what to print. With no `run`, it
 * only heads others, as `link` heads `link add`.
 */
export function standaloneCommand<P extends Params = NoParams>(
  summary: string,
  entry: Entry<P> & { run?: Command<P>['runInShell']; slash?: SlashForm<P> },
): Command<P> {
  return { ...entry, summary, params: entry.params ?? ({} as P), runInShell: entry.run };
}
