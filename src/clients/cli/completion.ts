import { locateRepository } from '../../api/location/repository.ts';
import { printableLine } from '../../lib/text/printable.ts';
import type { Offer } from '../commands/offers.ts';
import { isOption, longNameOf, type Parameter } from '../commands/parameters.ts';
import { type CommandNode, type CommandTable, commandTree } from '../commands/table.ts';
import { type Client, findHub } from '../common/connect.ts';

const MAX_HUB_WAIT_MS = 2000;
const NO_HUB = new Error('No hub is running.');

/** The command and the parameter that the words before the cursor lead to. */
interface Position {
  command: Pick<CommandNode, 'params' | 'children'>;
  argumentsGiven: number;
  /** The option whose value comes next. */
  option?: Parameter;
}

/** The completions of the last word, a line each. With no lines, the shell offers files. */
export async function completions(table: CommandTable, words: string[]): Promise<string> {
  const typed = words.at(-1) ?? '';
  const offers = words.slice(0, -1).includes('--') ? [] : await offersAt(positionAfter(table, words), typed);
  return offers
    .filter(([word]) => word.startsWith(typed) && word === printableLine(word))
    .map(([word, description = '']) => `${word}\t${printableLine(description)}\n`)
    .join('');
}

function positionAfter(table: CommandTable, words: string[]): Position {
  // With no subcommand, the options are those of `run`.
  const implied = words[0]?.startsWith('-') ? ['run'] : [];
  const version: Parameter = { kind: 'flag', syntax: '--version', help: 'print the version' };
  let position: Position = {
    command: { params: { version }, children: commandTree(table, 'runInShell') },
    argumentsGiven: 0,
  };
  for (const word of [...implied, ...words.slice(0, -1)]) {
    const { command, argumentsGiven, option } = position;
    const child = argumentsGiven === 0 && command.children.find(({ name }) => name === word);
    if (option) position = { command, argumentsGiven };
    else if (child) position = { command: child, argumentsGiven };
    else if (!word.startsWith('-')) position = { command, argumentsGiven: argumentsGiven + 1 };
    else position = { command, argumentsGiven, option: optionWithValue(command, word) };
  }
  return position;
}

async function offersAt({ command, argumentsGiven, option }: Position, typed: string): Promise<Offer[]> {
  if (option) return valuesOf(option);
  const [, name] = /^(--[\w-]+)=/.exec(typed) ?? [];
  const joined = optionWithValue(command, name);
  if (joined) return (await valuesOf(joined)).map(([word, description]) => [`${name}=${word}`, description]);
  const params = Object.values(command.params);
  if (typed.startsWith('-'))
    return [...params.filter(isOption).map((each): Offer => [longNameOf(each), each.help]), ['--help', 'explain it']];
  const positional = params.filter((each) => !isOption(each));
  const argument = positional[argumentsGiven] ?? positional.find(({ syntax }) => syntax.includes('...'));
  const children = argumentsGiven === 0 ? command.children.map(({ name, summary }): Offer => [name, summary]) : [];
  return [...children, ...(argument ? await valuesOf(argument) : [])];
}

function optionWithValue({ params }: Position['command'], name: string | undefined): Parameter | undefined {
  return Object.values(params).find((each) => each.kind === 'option' && longNameOf(each) === name);
}

async function valuesOf({ oneOf, choices, offers }: Parameter): Promise<Offer[]> {
  const lookedUp = await offers?.(callRunningHub).catch((error) => (error === NO_HUB ? [] : Promise.reject(error)));
  return [...(oneOf ?? choices ?? []).map((word): Offer => [String(word)]), ...(lookedUp ?? [])];
}

/** Completion uses a hub only if one is running, and never starts one. */
const callRunningHub: Client['call'] = async (operation, input) => {
  const client = await findHub(locateRepository(), { quiet: true, maxWaitMs: MAX_HUB_WAIT_MS }).catch(() => undefined);
  if (!client) throw NO_HUB;
  return client.call(operation, input).finally(() => client.connection.close());
};
