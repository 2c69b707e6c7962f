import { posix } from 'node:path';
import { isFolder } from '../../lib/system/disk.ts';
import { pathsFoundBy } from './find.ts';
import type { Input } from './model.ts';
import {
  type Arguments,
  folderAfterOptions,
  hasOption,
  type OptionSyntax,
  optionValues,
  parseArguments,
  tableByNames,
} from './options.ts';
import { contentOf } from './output.ts';
import { applyPatchPaths, unifiedDiffPaths } from './patches.ts';
import { argumentsOf, splitAtSubcommand } from './program-syntax.ts';
import { isAbsoluteOrUnknown, joinWords, resolvePath, type Word, word } from './word.ts';

/** A path that a command changes, as the command's arguments name it. */
export interface WriteTarget {
  path: Word;
  effect: 'write' | 'delete';
  /** If the path is a directory, what is under it is affected too. */
  isRecursive: boolean;
}

type TargetsOf = (args: Word[], cwd: string, stdin: Input) => WriteTarget[];

const DESTINATION_SYNTAX = { valueOptions: '-t -S --target-directory --suffix' };
const RECURSIVE = '-r -R -a --recursive --archive';

/** For each program that changes files, the paths that it changes. */
export const TARGETS_BY_PROGRAM = tableByNames<TargetsOf>({
  'tee|sponge|dos2unix|unix2dos|sudoedit|vi|vim|nano|ed|ex': writesOperands({}),
  touch: writesOperands({ valueOptions: '-d -r -t --date --reference' }),
  truncate: writesOperands({ valueOptions: '-s -r --size --reference' }),
  'chmod|chown|chgrp': (args) =>
    written(
      parseArguments(args.filter(({ text }) => !text.startsWith('-'))).operands.slice(
        args.some(({ text }) => /^-[rwx]+$/.test(text)) ? 0 : 1,
      ),
    ),
  sqlite3: (args) =>
    /\b(insert|update|delete|drop|alter|create|replace)\s/i.test(joinWords(args).text)
      ? written(parseArguments(args, { singleDash: true, valueOptions: '-cmd -separator' }).operands.slice(0, 1))
      : [],
  mkdir: writesOperands({ valueOptions: '-m --mode' }),
  'rm|unlink|rmdir|shred': (args) => {
    const parsed = parseArguments(args, { valueOptions: '-n -s' });
    return deleted(parsed.operands, hasOption(parsed, RECURSIVE));
  },
  'rimraf|trash|del-cli|premove': (args) => deleted(parseArguments(args).operands, true),
  find: (args) => (args.some(({ text }) => text === '-delete') ? deleted(pathsFoundBy(args), false) : []),
  mv: (args, cwd) => moveTargets(parseArguments(args, DESTINATION_SYNTAX), cwd),
  cp: (args, cwd) => {
    const parsed = parseArguments(args, DESTINATION_SYNTAX);
    return written(destinations(parsed, cwd), hasOption(parsed, RECURSIVE));
  },
  ln: (args, cwd) => {
    const parsed = parseArguments(args, DESTINATION_SYNTAX);
    const alone = parsed.operands.length === 1 && !hasOption(parsed, '-t --target-directory');
    return written(destinations(alone ? { ...parsed, operands: [...parsed.operands, word('.')] } : parsed, cwd), true);
  },
  install: (args, cwd) => {
    const parsed = parseArguments(args, {
      valueOptions: `${DESTINATION_SYNTAX.valueOptions} -m -o -g --mode --owner --group`,
    });
    return written(hasOption(parsed, '-d --directory') ? parsed.operands : destinations(parsed, cwd));
  },
  rsync: (args, cwd) => {
    const parsed = parseArguments(args, { valueOptions: '-e -f --rsh --filter --exclude --include --exclude-from' });
    if (hasOption(parsed, '-n --dry-run') || /^[^/]*:/.test(parsed.operands.at(-1)?.text ?? '')) return [];
    // A source that ends in a slash stands for its contents.
    const paths = parsed.operands.map(({ text, glob }) => word(text.replace(/\/$/, '/.'), glob));
    return written(destinations({ options: [], operands: paths }, cwd), hasOption(parsed, RECURSIVE));
  },
  'sed|gsed': (args) =>
    inPlaceTargets(
      // BSD sed takes its backup suffix, usually empty, as a word of its own.
      args.filter(({ text }) => text !== ''),
      { valueOptions: '-e -f -l --expression --file', attachedValueOptions: '-i' },
      '-e -f --expression --file',
    ),
  'perl|ruby': (args) =>
    inPlaceTargets(
      args,
      { valueOptions: '-e -E', attachedValueOptions: '-i -I -M -m -F -r', stopsAtOperand: true },
      '-e -E',
    ),
  yq: (args) => {
    const parsed = parseArguments(args);
    const files = parsed.operands.slice(/^(e|eval|ea|eval-all)$/.test(parsed.operands[0]?.text ?? '') ? 2 : 1);
    return hasOption(parsed, '-i --inplace --in-place') ? written(files) : [];
  },
  'awk|gawk': (args) => {
    const parsed = parseArguments(args, { valueOptions: '-i -f -v -F' });
    const edits = optionValues(parsed, '-i').some(({ text }) => text === 'inplace');
    return edits ? written(parsed.operands.slice(hasOption(parsed, '-f') ? 0 : 1)) : [];
  },
  prettier: (args) => {
    const parsed = parseArguments(args, { valueOptions: '--config --ignore-path --parser --log-level --plugin' });
    return hasOption(parsed, '-w --write') ? written(parsed.operands) : [];
  },
  patch: (args, _, stdin) => {
    const parsed = parseArguments(args, { valueOptions: '-p -i -d -o -r --input --output' });
    return hasOption(parsed, '--dry-run')
      ? []
      : written(parsed.operands[0] ? [parsed.operands[0]] : unifiedDiffPaths(stdin));
  },
  // Codex puts this program on the PATH of its commands.
  'apply_patch|applypatch': (args, _, stdin) =>
    written(applyPatchPaths((args[0] ?? contentOf(stdin)).text).map((path) => word(path))),
  tar: (args) => {
    const parsed = parseArguments(args, { valueOptions: '-C -f --directory --file' });
    const extracts = hasOption(parsed, '-x --extract') || /^[a-z]*x[a-z]*$/i.test(args[0]?.text ?? '');
    return extracts ? written(optionValues(parsed, '-C --directory')) : [];
  },
  unzip: writesOptionValue('-d'),
  dd: (args) => written(args.filter(({ text }) => text.startsWith('of=')).map(({ text }) => word(text.slice(3)))),
  'curl|sort': writesOptionValue('-o --output'),
  wget: writesOptionValue('-O --output-document'),
  git: gitTargets,
});

function gitTargets(args: Word[], cwd: string, stdin: Input): WriteTarget[] {
  const directory = folderAfterOptions(splitAtSubcommand('git', args), '-C', cwd);
  const { options, operands: all } = argumentsOf('git', args);
  const paths = all.slice(1).map((path) => (directory === cwd ? path : pathUnder(word(directory), path)));
  const parsed = { options, operands: paths };
  if (hasOption(parsed, '-n --dry-run --cached')) return [];
  switch (all[0]?.text) {
    case 'rm':
      return deleted(paths, hasOption(parsed, '-r'));
    case 'apply':
      if (hasOption(parsed, '--check --stat --numstat --summary') && !hasOption(parsed, '--apply')) return [];
      return written(unifiedDiffPaths(stdin).map((path) => pathUnder(word(directory), path)));
    case 'mv':
      return moveTargets(parsed, cwd);
    case 'restore':
      return hasOption(parsed, '-S --staged') && !hasOption(parsed, '-W --worktree') ? [] : written(paths, true);
    case 'checkout': {
      const divider = args.findIndex(({ text }) => text === '--');
      return written(paths.slice(divider < 0 ? 1 : paths.length - (args.length - divider - 1)), true);
    }
    default:
      return [];
  }
}

function moveTargets(parsed: Arguments, cwd: string): WriteTarget[] {
  const sources = hasOption(parsed, '-t --target-directory') ? parsed.operands : parsed.operands.slice(0, -1);
  return [...deleted(sources, true), ...written(destinations(parsed, cwd), true)];
}

/** The paths that `cp`, `mv`, `ln`, `install` and `rsync` write their sources to. */
function destinations(parsed: Arguments, cwd: string): Word[] {
  const [named] = optionValues(parsed, '-t --target-directory');
  const target = named ?? parsed.operands.at(-1);
  const sources = named ? parsed.operands : parsed.operands.slice(0, -1);
  if (!target || sources.length === 0) return [];
  const many = sources.length > 1 || sources[0]?.glob;
  const isIntoFolder = named || many || /(^|\/)\.{0,2}$/.test(target.text) || isFolder(resolvePath(cwd, target.text));
  if (!isIntoFolder || hasOption(parsed, '-T --no-target-directory')) return [target];
  return sources.map(({ text, glob }) => word(`${target.text}/${posix.basename(text)}`, glob || target.glob));
}

function pathUnder(directory: Word, path: Word): Word {
  return isAbsoluteOrUnknown(path.text) ? path : word(`${directory.text}/${path.text}`, path.glob);
}

function inPlaceTargets(args: Word[], syntax: OptionSyntax, scriptOptions: string): WriteTarget[] {
  const parsed = parseArguments(args, syntax);
  return hasOption(parsed, '-i --in-place')
    ? written(parsed.operands.slice(hasOption(parsed, scriptOptions) ? 0 : 1))
    : [];
}

function writesOperands(syntax: OptionSyntax): TargetsOf {
  return (args) => written(parseArguments(args, syntax).operands);
}

function writesOptionValue(options: string): TargetsOf {
  return (args) =>
    written(optionValues(parseArguments(args, { valueOptions: options }), options).filter(({ text }) => text !== '-'));
}

function written(paths: Word[], isRecursive = false): WriteTarget[] {
  return paths.map((path) => ({ path, effect: 'write', isRecursive }));
}

function deleted(paths: Word[], isRecursive: boolean): WriteTarget[] {
  return paths.map((path) => ({ path, effect: 'delete', isRecursive }));
}
