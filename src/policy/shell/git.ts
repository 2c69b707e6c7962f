import type { SimpleCommand } from './model.ts';
import { type Arguments, byName, folderFrom, hasOption, optionValues, parseArguments, type Syntax } from './options.ts';
import { splitAtSubcommand } from './program-syntax.ts';
import { resolvePath, type Word } from './word.ts';

/** A git command, with its subcommand's options told apart from git's own. */
export interface GitCommand extends Arguments {
  subcommand: string;
  /** The options before the subcommand. */
  global: Arguments;
  /** Where it runs, after any `-C`. */
  folder: string;
  /** How many operands come before `--`, if that is there. */
  divider: number | undefined;
  source: SimpleCommand;
}

const FROM_FILE = '--pathspec-from-file';
const MERGING = '-s -X --strategy --strategy-option --cleanup';

const SYNTAX = byName<Syntax>({
  'add|stage|rm|reset': { valued: `${FROM_FILE} --chmod` },
  commit: {
    valued:
      `${FROM_FILE} -m -F -C -c -t --message --file --reuse-message --reedit-message --template --author --date ` +
      '--fixup --squash --cleanup --trailer',
    attached: '-S -u',
  },
  stash: { valued: `${FROM_FILE} -m --message` },
  restore: { valued: `${FROM_FILE} -s --source --conflict` },
  checkout: { valued: `${FROM_FILE} -b -B --orphan --conflict` },
  switch: { valued: '-c -C --create --force-create --orphan --conflict' },
  clean: { valued: '-e --exclude' },
  merge: { valued: `${MERGING} -m -F --message --file --into-name`, attached: '-S' },
  pull: { valued: `${MERGING} -o --depth --deepen --upload-pack --server-option`, attached: '-S -r -j' },
  rebase: { valued: `${MERGING} -x -C --exec --onto --empty --whitespace`, attached: '-S -r' },
  apply: { valued: '-p -C --directory --include --exclude --whitespace' },
  'read-tree|checkout-index': { valued: '--prefix --index-output' },
  submodule: { valued: '-j --jobs --depth --reference' },
  'symbolic-ref': { valued: '-m' },
});

export function gitCommandOf(source: SimpleCommand): GitCommand | undefined {
  if (source.program !== 'git') return undefined;
  const global = splitAtSubcommand('git', source.argv.slice(1));
  const [name, ...args] = global.operands;
  if (!name) return undefined;
  const syntax = SYNTAX.get(name.text);
  const own = parseArguments(args, syntax);
  if (hasOption(own, '-h --help') || hasOption(global, '-h --help')) return undefined;
  const dashes = args.findIndex(({ text }) => text === '--');
  const divider = dashes < 0 ? undefined : parseArguments(args.slice(0, dashes), syntax).operands.length;
  return { ...own, subcommand: name.text, global, folder: workingFolder(global, source.cwd), divider, source };
}

/** Whether the last of `--NAME` and `--no-NAME` turns it on; undefined with neither. */
export function switchedOn({ options }: Arguments, name: string): boolean | undefined {
  const last = options.findLast((option) => option.name === `--${name}` || option.name === `--no-${name}`);
  return last && last.name === `--${name}`;
}

/** The subcommand's options as arguments again, but for those named in `without`. */
export function optionWords({ subcommand, options }: GitCommand, without = ''): string[] {
  const attached = SYNTAX.get(subcommand)?.attached?.split(' ') ?? [];
  const spell = (name: string, value: Word | undefined): string[] => {
    if (!value) return [name];
    if (name.startsWith('--')) return [`${name}=${value.text}`];
    return attached.includes(name) ? [name + value.text] : [name, value.text];
  };
  const dropped = [...without.split(' '), FROM_FILE, '--pathspec-file-nul'];
  return options.flatMap(({ name, value }) => (dropped.includes(name) ? [] : spell(name, value)));
}

/** With `--work-tree`, a command that starts outside that tree acts on it from its top. */
function workingFolder(global: Arguments, cwd: string): string {
  const folder = folderFrom(global, '-C', cwd);
  const named = optionValues(global, '--work-tree').at(-1);
  const tree = named ? resolvePath(folder, named.text) : folder;
  return folder.startsWith(`${tree}/`) ? folder : tree;
}
