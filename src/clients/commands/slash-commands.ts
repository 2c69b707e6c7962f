import type { FlowSummary } from '../../api/records/teamwork.ts';
import { ColabError } from '../../lib/errors.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import { BUILT_IN_FLOWS } from '../../settings/built-in-flows.ts';
import type { SlashClient, SlashReply } from './define.ts';
import { flowEntry } from './entries/flows.ts';
import type { Offers } from './offers.ts';
import { isOption, type Parameter } from './parameters.ts';
import { firstWord, parseArguments, required } from './slash-arguments.ts';
import { COMMAND_TABLE, type CommandName, type CommandNode, type CommandTable, commandTree } from './table.ts';

/** A table entry as the composer lists, completes and runs it. */
export interface SlashCommand {
  name: string;
  /** The arguments as help shows them. */
  args: string;
  summary: string;
  consoleOnly?: boolean;
  /** Words to complete the first argument with. */
  choices: readonly string[];
  /** Words from the hub, to complete the argument that follows `earlierWords` with. */
  offers(earlierWords: string[]): Offers | undefined;
  children: SlashCommand[];
  /** Without `typed`, the values in `given` are all that the command gets. */
  run(client: SlashClient, typed: string | undefined, given?: object): Promise<SlashReply>;
}

/** The order of /help, which differs from the shell's. A command that is not named here comes after these. */
const HELP_ORDER = [
  'ask',
  ...BUILT_IN_FLOWS.map(({ name }) => name),
  ...`flow spawn stop restart remove interrupt retry cancel join leave export role mode team status fresh save resume
    sessions fork handoff schedule task decide decision topic resolve-topic note reserve release revert approve deny
    grants revoke halt continue theme exit`.split(/\s+/),
  ...'list add show claim next done release cancel comment edit'.split(' ').map((action) => `task ${action}`),
];

export const ALL_COMMANDS: readonly SlashCommand[] = slashCommandsOf(COMMAND_TABLE);

/** The table's slash commands and the built-in flows. Those that need a console come last. */
export function slashCommandsOf(table: CommandTable): SlashCommand[] {
  const all = inHelpOrder([...BUILT_IN_FLOWS.map(flowCommand), ...commandTree(table, 'slash').map(toSlashCommand)]);
  return [...all.filter(({ consoleOnly }) => !consoleOnly), ...all.filter(({ consoleOnly }) => consoleOnly)];
}

export function flowCommand(flow: FlowSummary): SlashCommand {
  return toSlashCommand({ ...flowEntry(flow), name: flow.name, heading: '', children: [] });
}

/** Runs a line that the user has typed. A name that no command has may be one of the repository's own flows. */
export async function runSlashCommand(
  client: SlashClient,
  line: string,
  commands: readonly SlashCommand[] = ALL_COMMANDS,
): Promise<SlashReply> {
  const [word, typed] = firstWord(line);
  const name = word.slice(1).toLowerCase();
  const known = named(commands, name)
    ? commands
    : [...commands, ...(await client.call('flows.definitions', {})).map(flowCommand)];
  const command = named(known, name);
  if (command) return withUsage(command, command.run(client, typed));
  const names = known.map((candidate) => candidate.name);
  throw new ColabError(`There is no command /${name}.${didYouMean(name, names, '/') || ' /help lists them.'}`, 'usage');
}

/** Runs a slash command with values. If there is `typed` text, the remaining values are read from it. */
export function invokeCommand(
  client: SlashClient,
  name: CommandName,
  given: object,
  typed?: string,
): Promise<SlashReply> {
  const [parentName, childName] = firstWord(name);
  const parent = named(ALL_COMMANDS, parentName);
  const command = childName ? named(parent?.children ?? [], childName) : parent;
  if (!parent || !command) throw new Error(`${name} is not a slash command.`);
  return withUsage(parent, command.run(client, typed, given));
}

function toSlashCommand(node: CommandNode): SlashCommand {
  const { name, summary, slash = {} } = node;
  const params = Object.entries(node.params).filter(([, { shellOnly }]) => !shellOnly);
  const positional = params.map(([, parameter]) => parameter).filter((parameter) => !isOption(parameter));
  const children = inHelpOrder(node.children.map(toSlashCommand), `${name} `);
  const childNames = children.map((child) => child.name);
  const args = slash.usage ?? (childNames.join('|') || params.map(([, parameter]) => usageOf(parameter)).join(' '));
  return {
    name,
    args,
    summary: slash.summary ?? summary.charAt(0).toUpperCase() + summary.slice(1),
    consoleOnly: slash.consoleOnly,
    children,
    choices: slash.choices ?? positional[0]?.choices ?? positional[0]?.oneOf?.map(String) ?? childNames,
    offers(earlierWords) {
      const child = named(children, earlierWords[0]);
      if (child) return child.offers(earlierWords.slice(1));
      if (slash.offers) return slash.offers(earlierWords) || undefined;
      const parameter = positional[earlierWords.length] ?? positional.find(({ kind }) => kind === 'list');
      return parameter === positional[0] && startsWithAgentName(args) ? undefined : parameter?.offers;
    },
    async run(client, typed, given = {}) {
      if (!slash.run) return runChild(children, client, typed ?? '');
      const notGiven = Object.fromEntries(params.filter(([key]) => !(key in given)));
      const parse = slash.parse ?? ((text) => parseArguments(text, notGiven, slash.quotes));
      const values: Record<string, unknown> = {
        ...(typed !== undefined && (await parse(typed, given, client))),
        ...given,
      };
      for (const [key, parameter] of params)
        if (isRequired(parameter)) required(values[key], parameter.missing ?? `The ${key}`);
      return slash.run(client, values);
    },
  };
}

/** The composer completes such a first argument from the agents that it shows, without asking the hub. */
export function startsWithAgentName(args: string): boolean {
  return /^\[?NAME/.test(args);
}

function runChild(children: SlashCommand[], client: SlashClient, typed: string): Promise<SlashReply> {
  const [word, rest] = firstWord(typed);
  const child = named(children, word.toLowerCase() || 'list');
  if (child) return child.run(client, rest);
  throw new ColabError(`Expected one of ${children.map(({ name }) => name).join(', ')}, got "${word}".`, 'usage');
}

/** Such as `ID`, `[NAMES…]` or `[--ttl TIME]`. */
function usageOf(parameter: Parameter): string {
  const usage = parameter.syntax
    .replace(/[<[](.*?)(?:\.\.\.)?[>\]]/, (_, name: string) => name.toUpperCase())
    .concat(parameter.kind === 'list' ? '…' : '');
  return isRequired(parameter) ? usage : `[${usage}]`;
}

function isRequired({ syntax, required, optionalInSlash }: Parameter): boolean {
  return (required ?? syntax.startsWith('<')) && !optionalInSlash;
}

function withUsage({ name, args }: SlashCommand, running: Promise<SlashReply>): Promise<SlashReply> {
  return running.catch((error: unknown) => {
    if (!(error instanceof ColabError) || error.code !== 'usage') throw error;
    throw new ColabError(`${error.message} Usage: /${name} ${args}`, 'usage');
  });
}

function inHelpOrder(commands: SlashCommand[], prefix = ''): SlashCommand[] {
  const rankOf = ({ name }: SlashCommand): number =>
    HELP_ORDER.includes(prefix + name) ? HELP_ORDER.indexOf(prefix + name) : HELP_ORDER.length;
  return commands.sort((a, b) => rankOf(a) - rankOf(b));
}

function named(commands: readonly SlashCommand[], name: string | undefined): SlashCommand | undefined {
  return commands.find((command) => command.name === name);
}
