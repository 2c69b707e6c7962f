import type { SimpleCommand } from './model.ts';
import {
  type Arguments,
  folderAfterOptions,
  hasOption,
  type OptionSyntax,
  optionValues,
  parseArguments,
  tableByNames,
} from './options.ts';
import { splitAtSubcommand } from './program-syntax.ts';
import { resolvePath, type Word } from './word.ts';

/** A git command, with its subcommand's options told apart from git's own. */
export interface GitCommand extends Arguments {
  subcommand: string;
  /** The options before the subcommand. */
  global: Arguments;
  /** The folder that git runs in, after any `-C`. */
  folder: string;
  /** Undefined if there is no `--`. */
  operandsBeforeDashes: number | undefined;
  source: SimpleCommand;
}

const PATHSPEC_FILE = '--pathspec-from-file';
const MERGE_OPTIONS = '-s -X --strategy --strategy-option --cleanup';

const SYNTAX = tableByNames<OptionSyntax>({
  'add|stage|rm|reset': { valueOptions: `${PATHSPEC_FILE} --chmod` },
  commit: {
    valueOptions:
      `${PATHSPEC_FILE} -m -F -C -c -t --message --file --reuse-message --reedit-message --template --author --date ` +
      '--fixup --squash --cleanup --trailer',
    attachedValueOptions: '-S -u',
  },
  stash: { valueOptions: `${PATHSPEC_FILE} -m --message` },
  restore: { valueOptions: `${PATHSPEC_FILE} -s --source --conflict` },
  checkout: { valueOptions: `${PATHSPEC_FILE} -b -B --orphan --conflict` },
  switch: { valueOptions: '-c -C --create --force-create --orphan --conflict' },
  clean: { valueOptions: '-e --exclude' },
  merge: { valueOptions: `${MERGE_OPTIONS} -m -F --message --file --into-name`, attachedValueOptions: '-S' },
  pull: {
    valueOptions: `${MERGE_OPTIONS} -o --depth --deepen --upload-pack --server-option`,
    attachedValueOptions: '-S -r -j',
  },
  rebase: { valueOptions: `${MERGE_OPTIONS} -x -C --exec --onto --empty --whitespace`, attachedValueOptions: '-S -r' },
  apply: { valueOptions: '-p -C --directory --include --exclude --whitespace' },
  'read-tree|checkout-index': { valueOptions: '--prefix --index-output' },
  submodule: { valueOptions: '-j --jobs --depth --reference' },
  'symbolic-ref': { valueOptions: '-m' },
});

/** Undefined for another program, and for a git command that has no subcommand or only asks for help. */
export function gitCommandOf(source: SimpleCommand): GitCommand | undefined {
  if (source.program !== 'git') return undefined;
  const global = splitAtSubcommand('git', source.argv.slice(1));
  const [name, ...args] = global.operands;
  if (!name) return undefined;
  const syntax = SYNTAX.get(name.text);
  const subcommandArguments = parseArguments(args, syntax);
  if (hasOption(subcommandArguments, '-h --help') || hasOption(global, '-h --help')) return undefined;
  const dashes = args.findIndex(({ text }) => text === '--');
  const operandsBeforeDashes = dashes < 0 ? undefined : parseArguments(args.slice(0, dashes), syntax).operands.length;
  return {
    ...subcommandArguments,
    subcommand: name.text,
    global,
    folder: workingFolder(global, source.cwd),
    operandsBeforeDashes,
    source,
  };
}

/** True if `--NAME` comes last, false if `--no-NAME` does, and undefined if neither is given. */
export function isSwitchedOn({ options }: Arguments, name: string): boolean | undefined {
  const last = options.findLast((option) => option.name === `--${name}` || option.name === `--no-${name}`);
  return last && last.name === `--${name}`;
}

/** Turns the subcommand's options back into arguments, except those named in `without`. */
export function optionsAsArguments({ subcommand, options }: GitCommand, without = ''): string[] {
  const attached = SYNTAX.get(subcommand)?.attachedValueOptions?.split(' ') ?? [];
  const asArguments = (name: string, value: Word | undefined): string[] => {
    if (!value) return [name];
    if (name.startsWith('--')) return [`${name}=${value.text}`];
    return attached.includes(name) ? [name + value.text] : [name, value.text];
  };
  const dropped = [...without.split(' '), PATHSPEC_FILE, '--pathspec-file-nul'];
  return options.flatMap(({ name, value }) => (dropped.includes(name) ? [] : asArguments(name, value)));
}

/** With `--work-tree`, a command that starts outside that tree acts as if it had started at the tree's top. */
function workingFolder(global: Arguments, cwd: string): string {
  const folder = folderAfterOptions(global, '-C', cwd);
  const named = optionValues(global, '--work-tree').at(-1);
  const tree = named ? resolvePath(folder, named.text) : folder;
  return folder.startsWith(`${tree}/`) ? folder : tree;
}
