import { commandsRunBy, pathsFoundBy } from './find.ts';
import type { SimpleCommand } from './model.ts';
import { hasOption, optionValues, parseArguments } from './options.ts';
import { contentOf } from './output.ts';
import { DOWNLOADED, joinWords, UNKNOWN, UNKNOWN_WORD, type Word, word } from './word.ts';

/** What a wrapper starts: a program with its arguments, or shell text with `$0` and its arguments. */
export interface Launch {
  argv: Word[];
  script?: Word;
  /** Relative to the wrapper's folder. */
  cwd?: string;
  /** Words of the form `NAME=value`. */
  environment?: Word[];
  /** The wrapper has read its standard input, so the launched command gets none of it. */
  isStdinUsedUp?: boolean;
}

/** Gives what a command stands for, such as a script file's text. `earlier` are the commands read so far. */
export type Follow = (command: SimpleCommand, earlier: readonly SimpleCommand[]) => (Launch & { step: string })[];

export const SHELLS = 'sh|bash|zsh|dash|ksh|ash|mksh|fish';

export type Launcher = (args: Word[], command: SimpleCommand) => Launch[];

const MAX_ITEMS = 64;

export function launchesOfShell(args: Word[], command: SimpleCommand): Launch[] {
  const dashed = args.map((arg) => (/^\+[a-zA-Z]+$/.test(arg.text) ? word(`-${arg.text.slice(1)}`) : arg));
  const parsed = parseArguments(dashed, { valueOptions: '-o -O --rcfile --init-file', stopsAtOperand: true });
  if (hasOption(parsed, '-n --version --help')) return [];
  const [first, ...rest] = parsed.operands;
  if (hasOption(parsed, '-c --command')) return first ? [{ script: first, argv: rest }] : [];
  if (!first || hasOption(parsed, '-s'))
    return launchesOfStdinScript([word(command.program), ...parsed.operands], command);
  return launchesOfScriptFile(parsed.operands, command);
}

/** A file on disk is not opened here. It is launched as a program, like `./file`, for the follower to open. */
export function launchesOfScriptFile(argv: Word[], command: SimpleCommand): Launch[] {
  const [file] = argv;
  if (!file) return [];
  if (/^(-|\/dev\/stdin|\/dev\/fd\/0)$/.test(file.text)) return launchesOfStdinScript(argv, command);
  if (file.text.startsWith('/dev/fd/'))
    return [{ script: file.text.includes(DOWNLOADED) ? word(DOWNLOADED) : UNKNOWN_WORD, argv }];
  return file.known && !file.glob ? [{ argv }] : [];
}

export function launchesOfStdinScript(argv: Word[], { stdin }: SimpleCommand): Launch[] {
  return 'content' in stdin ? [{ script: stdin.content, argv, isStdinUsedUp: true }] : [];
}

export function launchesOfPython(args: Word[]): Launch[] {
  const at = args.findIndex(({ text }) => /^-[a-zA-Z]*m/.test(text));
  if (at < 0) return [];
  const end = args[at]?.text.endsWith('m') && /^-[^m]*m$/.test(args[at].text) ? at + 2 : at + 1;
  const parsed = parseArguments(args.slice(0, end), { valueOptions: '-m -c -W -X', stopsAtOperand: true });
  const [module] = optionValues(parsed, '-m');
  return module && !hasOption(parsed, '-c') ? [{ argv: [module, ...args.slice(end)] }] : [];
}

export function launchesOfXargs(args: Word[], { stdin }: SimpleCommand): Launch[] {
  const parsed = parseArguments(args, {
    valueOptions: '-a -d -E -I -J -L -n -P -s --arg-file --delimiter --max-args --max-procs --max-chars',
    attachedValueOptions: '-i -e -l',
    stopsAtOperand: true,
  });
  if (parsed.operands.length === 0) return [];
  const input = hasOption(parsed, '-a --arg-file') ? UNKNOWN_WORD : contentOf(stdin);
  const [marker] = optionValues(parsed, '-I -J -i --replace');
  const replaces = marker !== undefined || hasOption(parsed, '-i --replace');
  const items = itemsOf(input, replaces ? /\n/ : /\s+/);
  const commands = replaces
    ? substituteItems(parsed.operands, marker?.text ?? '{}', items)
    : [[...parsed.operands, ...items]];
  return commands.map((argv) => ({ argv, isStdinUsedUp: true }));
}

export function launchesOfParallel(args: Word[], { stdin }: SimpleCommand): Launch[] {
  const { operands } = parseArguments(args, {
    valueOptions: '-j -n -N -P -S --jobs --timeout --halt',
    stopsAtOperand: true,
  });
  const divider = operands.findIndex(({ text }) => text === ':::');
  const template = joinWords(divider < 0 ? operands : operands.slice(0, divider)).text;
  const items = divider < 0 ? itemsOf(contentOf(stdin), /\n/) : operands.slice(divider + 1);
  const scripts = substituteItems([word(template.includes('{}') ? template : `${template} {}`)], '{}', items);
  return scripts.map(([script]) => ({ script, argv: [], isStdinUsedUp: true }));
}

export function launchesOfFind(args: Word[]): Launch[] {
  return commandsRunBy(args).flatMap((command) =>
    substituteItems(command, '{}', pathsFoundBy(args)).map((argv) => ({ argv })),
  );
}

export function launchesOfFd(args: Word[]): Launch[] {
  const at = args.findIndex(({ text }) => /^(-x|-X|--exec|--exec-batch)$/.test(text));
  return at < 0 ? [] : [{ argv: [...args.slice(at + 1), UNKNOWN_WORD] }];
}

function itemsOf({ text, glob }: Word, separator: RegExp): Word[] {
  return text
    .split(separator)
    .filter((item) => item !== '')
    .map((item) => word(item, glob));
}

function substituteItems(template: Word[], marker: string, items: Word[]): Word[][] {
  const isWithinLimits =
    items.length <= MAX_ITEMS && joinWords(items).text.length * joinWords(template).text.length < 1e6;
  return (isWithinLimits ? items : [word(UNKNOWN)]).map((item) =>
    template.map((arg) =>
      arg.text.includes(marker) ? word(arg.text.split(marker).join(item.text), arg.glob || item.glob) : arg,
    ),
  );
}
