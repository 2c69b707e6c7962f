import { Argument, type Command as Commander, InvalidArgumentError, Option } from 'commander';
import type { Shell } from '../commands/define.ts';
import { InvalidValueError, isOption, type Parameter } from '../commands/parameters.ts';
import { print } from '../commands/shell/output.ts';
import type { CommandNode } from '../commands/table.ts';

export function addSubcommand(parent: Commander, node: CommandNode, shell: Shell): void {
  const command = parent.command(node.name).description(node.summary);
  if (node.allowsUnknownOptions) command.allowUnknownOption();
  const readers = Object.entries(node.params).map(([key, parameter]) => ({
    key,
    read: (isOption(parameter) ? addOption : addArgument)(command, parameter),
  }));
  for (const child of node.children) addSubcommand(command, child, shell);
  if (!node.runInShell) return;
  command.action(async () => {
    const values = Object.fromEntries(readers.map(({ key, read }) => [key, read()]));
    const output = await node.runInShell?.(values, shell);
    if (output) print(output, values);
  });
}

/** Returns a function that gives the argument's value, once commander has parsed the line. */
function addArgument(command: Commander, { kind, syntax, help, oneOf }: Parameter): () => unknown {
  const argument = new Argument(syntax, help);
  if (oneOf) argument.choices(oneOf.map(String));
  const index = command.addArgument(argument).registeredArguments.length - 1;
  return () => {
    const value = command.processedArgs[index];
    if (kind !== 'text' || !Array.isArray(value)) return value;
    return value.length > 0 ? value.join(' ') : undefined;
  };
}

/**
 * Like `addArgument`, for an option. An option with a value may also come before the child, as in `mcp --as NAME
 * config`.
 */
function addOption(command: Commander, parameter: Parameter): () => unknown {
  const { kind, syntax, help, oneOf, parse, required = false, conflicts = [] } = parameter;
  const option = new Option(syntax, help).default(parameter.default).makeOptionMandatory(required).conflicts(conflicts);
  if (oneOf) option.choices(oneOf.map(String));
  if (parse) {
    option.argParser((typed, earlier) => {
      try {
        return parse(typed, earlier);
      } catch (error) {
        throw error instanceof InvalidValueError ? new InvalidArgumentError(error.message) : error;
      }
    });
  }
  command.addOption(option);
  const name = option.attributeName();
  return () => command.getOptionValue(name) ?? (kind === 'option' ? command.parent?.getOptionValue(name) : undefined);
}
