import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InvalidArgumentError, Option } from 'commander';
import { programPath, sessionPath } from '../../api/location/paths.ts';
import { recordedSockets } from '../../api/location/recorded-sockets.ts';
import { locateRepository, type RepositoryLocation } from '../../api/location/repository.ts';
import { HUMAN } from '../../api/records/mail.ts';
import { ColabError } from '../../lib/errors.ts';
import { readAtMost } from '../../lib/system/bounded-io.ts';
import type { Reading } from '../../lib/text/decode.ts';
import { printable } from '../../lib/text/printable.ts';
import { parseSeconds } from '../../lib/text/time.ts';
import { type Client, originOf, reachHub } from '../common/connect.ts';
import { explainingSlowCalls, reportSilence } from '../common/heartbeat.ts';
import { explainingWait, sayWaiting } from '../common/waiting.ts';

export interface CommonOptions {
  json?: boolean;
  as?: string;
}

/** What a subcommand prints: `data` with --json, `text` without. */
export interface Output {
  data: unknown;
  text: string;
}

export const jsonOption = (): Option => new Option('--json', 'print JSON');
export const asOption = (): Option => new Option('--as <name>', 'act as this outside agent');

/** A command that prints data, and so takes --json. */
export function subcommand(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).addOption(jsonOption());
}

export function print({ data, text }: Output, { json }: CommonOptions): void {
  process.stdout.write(`${json ? asJson(data) : printable(text)}\n`);
}

// JSON.stringify leaves these as they are, and a terminal would obey them.
export function asJson(data: unknown): string {
  return JSON.stringify(data).replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function warn(warnings: string[]): void {
  for (const warning of warnings) process.stderr.write(`colab: ${printable(warning)}\n`);
}

/** Does `work` with the hub, which is started if need be, and prints the result. */
export async function withHub(
  options: CommonOptions,
  work: (client: Client) => Promise<Output | undefined>,
): Promise<void> {
  const client = await reachHub(await projectPlace(), { as: options.as, showsWarnings: true });
  try {
    reportSilence(client);
    warn(client.warnings ?? []);
    // An outside agent's environment is not the one to start agents in.
    if (client.hub.recovering && client.name === HUMAN) {
      const { warnings } = await client.call('hub.up', { origin: originOf(client.place) });
      warn(['The hub had died, so it and its agents were started again.', ...warnings]);
    }
    const output = await work({ ...client, call: explainingSlowCalls(client) });
    if (output) print(output, options);
  } finally {
    client.connection.close();
  }
}

/** The repository here, or a plain folder that colab has been allowed to use. */
export async function projectPlace(requireGit?: boolean): Promise<RepositoryLocation> {
  const place = locateRepository();
  if (place.git || requireGit === false || existsSync(sessionPath(place.root, 'colab.db'))) return place;
  // A hub whose store has just been deleted is about to put it back.
  if (recordedSockets(place.root).length > 0) return place;
  const { loadSettings } = await import('../../settings/load.ts');
  if (!loadSettings(place.root, process.env).requireGit) return place;
  throw new ColabError(
    `${place.cwd} is not in a git repository. Go to one, run "git init", or start colab with --no-require-git.`,
  );
}

/** The words as one text, in which a final `-` stands for standard input. */
export async function textOf(words: string[]): Promise<string> {
  if (words.at(-1) !== '-') return words.join(' ');
  const { text, assumed } = await readStandardInput();
  const whole = [...words.slice(0, -1), text.trimEnd()].join(' ');
  // Whoever gets the text should know why a letter may look wrong. A slash command would take the note for an argument.
  const needsNote = assumed?.lines.length && !/^\s*\/[\w-]+(\s|$)/.test(whole);
  return needsNote ? `${whole}\n\n[The piped text was read as ${assumed.name}.]` : whole;
}

export async function readStandardInput(megabytes = 8): Promise<Reading> {
  if (process.stdin.isTTY) sayWaiting('Reading standard input. End it with Ctrl+D.');
  const bytes = await explainingWait(
    readAtMost(process.stdin, megabytes),
    () => process.stdin.isTTY || sayWaiting('Waiting for standard input to end.'),
  );
  if (!bytes)
    throw new ColabError(`Standard input is over ${megabytes} MB. Pass less of it, with head or tail.`, 'usage');
  const { decodeText } = await import('../../lib/text/decode.ts');
  const decoded = decodeText(bytes);
  if ('problem' in decoded) {
    const where = decoded.line === undefined ? '' : ` at line ${decoded.line}`;
    throw new ColabError(`Standard input is not text: it has binary data${where}.`, 'usage');
  }
  const { text, assumed } = decoded;
  if (assumed) warn([`Standard input was read as ${assumed.name}. If that is wrong, convert it with iconv.`]);
  return { text: text.replaceAll('\r', '\n'), assumed };
}

export function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('Expected a whole number.');
  return Number(value);
}

export function seconds(value: string): number {
  const parsed = parseSeconds(value);
  if (parsed === undefined) throw new InvalidArgumentError('Expected seconds, or a time such as 30m or 2h.');
  return parsed;
}

/** The command that runs this copy of colab. */
export function ownCommand(): string[] {
  return [process.execPath, programPath('colab')];
}

/** For a flag that takes names: it may be repeated, or given several with commas. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',')];
}
