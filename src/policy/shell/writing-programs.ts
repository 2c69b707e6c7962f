import { posix } from 'node:path';
import { isFolder } from '../../lib/system/disk.ts';
import { foundPaths } from './find.ts';
import type { Input } from './model.ts';
import { type Arguments, byName, folderFrom, hasOption, optionValues, parseArguments, type Syntax } from './options.ts';
import { contentOf } from './output.ts';
import { envelopePaths, patchedPaths } from './patches.ts';
import { argumentsOf, splitAtSubcommand } from './program-syntax.ts';
import { isRooted, joinWords, resolvePath, type Word, word } from './word.ts';

export interface Target {
  path: Word;
  effect: 'write' | 'delete';
  /** If the path is a directory, what is under it is affected too. */
  tree: boolean;
}

type Writer = (args: Word[], cwd: string, stdin: Input) => Target[];

const PLACING = { valued: '-t -S --target-directory --suffix' };
const RECURSIVE = '-r -R -a --recursive --archive';

/** For each program, the paths it changes, as its arguments name them. */
export const WRITERS = byName<Writer>({
  'tee|sponge|dos2unix|unix2dos|sudoedit|vi|vim|nano|ed|ex': operands({}),
  touch: operands({ valued: '-d -r -t --date --reference' }),
  truncate: operands({ valued: '-s -r --size --reference' }),
  'chmod|chown|chgrp': (args) =>
    written(
      parseArguments(args.filter(({ text }) => !text.startsWith('-'))).operands.slice(
        args.some(({ text }) => /^-[rwx]+$/.test(text)) ? 0 : 1,
      ),
    ),
  sqlite3: (args) =>
    /\b(insert|update|delete|drop|alter|create|replace)\s/i.test(joinWords(args).text)
      ? written(parseArguments(args, { singleDash: true, valued: '-cmd -separator' }).operands.slice(0, 1))
      : [],
  mkdir: operands({ valued: '-m --mode' }),
  'rm|unlink|rmdir|shred': (args) => {
    const parsed = parseArguments(args, { valued: '-n -s' });
    return deleted(parsed.operands, hasOption(parsed, RECURSIVE));
  },
  'rimraf|trash|del-cli|premove': (args) => deleted(parseArguments(args).operands, true),
  find: (args) => (args.some(({ text }) => text === '-delete') ? deleted(foundPaths(args), false) : []),
  mv: (args, cwd) => move(parseArguments(args, PLACING), cwd),
  cp: (args, cwd) => {
    const parsed = parseArguments(args, PLACING);
    return written(destinations(parsed, cwd), hasOption(parsed, RECURSIVE));
  },
  ln: (args, cwd) => {
    const parsed = parseArguments(args, PLACING);
    const alone = parsed.operands.length === 1 && !hasOption(parsed, '-t --target-directory');
    return written(destinations(alone ? { ...parsed, operands: [...parsed.operands, word('.')] } : parsed, cwd), true);
  },
  install: (args, cwd) => {
    const parsed = parseArguments(args, { valued: `${PLACING.valued} -m -o -g --mode --owner --group` });
    return written(hasOption(parsed, '-d --directory') ? parsed.operands : destinations(parsed, cwd));
  },
  rsync: (args, cwd) => {
    const parsed = parseArguments(args, { valued: '-e -f --rsh --filter --exclude --include --exclude-from' });
    if (hasOption(parsed, '-n --dry-run') || /^[^/]*:/.test(parsed.operands.at(-1)?.text ?? '')) return [];
    // A source that ends in a slash stands for its contents.
    const paths = parsed.operands.map(({ text, glob }) => word(text.replace(/\/$/, '/.'), glob));
    return written(destinations({ options: [], operands: paths }, cwd), hasOption(parsed, RECURSIVE));
  },
  'sed|gsed': (args) =>
    inPlace(
      // BSD sed takes its backup suffix, usually empty, as a word of its own.
      args.filter(({ text }) => text !== ''),
      { valued: '-e -f -l --expression --file', attached: '-i' },
      '-e -f --expression --file',
    ),
  'perl|ruby': (args) => inPlace(args, { valued: '-e -E', attached: '-i -I -M -m -F -r', ordered: true }, '-e -E'),
  yq: (args) => {
    const parsed = parseArguments(args);
    const files = parsed.operands.slice(/^(e|eval|ea|eval-all)$/.test(parsed.operands[0]?.text ?? '') ? 2 : 1);
    return hasOption(parsed, '-i --inplace --in-place') ? written(files) : [];
  },
  'awk|gawk': (args) => {
    const parsed = parseArguments(args, { valued: '-i -f -v -F' });
    const edits = optionValues(parsed, '-i').some(({ text }) => text === 'inplace');
    return edits ? written(parsed.operands.slice(hasOption(parsed, '-f') ? 0 : 1)) : [];
  },
  prettier: (args) => {
    const parsed = parseArguments(args, { valued: '--config --ignore-path --parser --log-level --plugin' });
    return hasOption(parsed, '-w --write') ? written(parsed.operands) : [];
  },
  patch: (args, _, stdin) => {
    const parsed = parseArguments(args, { valued: '-p -i -d -o -r --input --output' });
    return hasOption(parsed, '--dry-run')
      ? []
      : written(parsed.operands[0] ? [parsed.operands[0]] : patchedPaths(stdin));
  },
  // Codex puts this program on the PATH of its commands.
  'apply_patch|applypatch': (args, _, stdin) =>
    written(envelopePaths((args[0] ?? contentOf(stdin)).text).map((path) => word(path))),
  tar: (args) => {
    const parsed = parseArguments(args, { valued: '-C -f --directory --file' });
    const extracts = hasOption(parsed, '-x --extract') || /^[a-z]*x[a-z]*$/i.test(args[0]?.text ?? '');
    return extracts ? written(optionValues(parsed, '-C --directory')) : [];
  },
  unzip: outputOption('-d'),
  dd: (args) => written(args.filter(({ text }) => text.startsWith('of=')).map(({ text }) => word(text.slice(3)))),
  'curl|sort': outputOption('-o --output'),
  wget: outputOption('-O --output-document'),
  git,
});

function git(args: Word[], cwd: string, stdin: Input): Target[] {
  const directory = folderFrom(splitAtSubcommand('git', args), '-C', cwd);
  const { options, operands: all } = argumentsOf('git', args);
  const paths = all.slice(1).map((path) => (directory === cwd ? path : inside(word(directory), path)));
  const parsed = { options, operands: paths };
  if (hasOption(parsed, '-n --dry-run --cached')) return [];
  switch (all[0]?.text) {
    case 'rm':
      return deleted(paths, hasOption(parsed, '-r'));
    case 'apply':
      if (hasOption(parsed, '--check --stat --numstat --summary') && !hasOption(parsed, '--apply')) return [];
      return written(patchedPaths(stdin).map((path) => inside(word(directory), path)));
    case 'mv':
      return move(parsed, cwd);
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

function move(parsed: Arguments, cwd: string): Target[] {
  const sources = hasOption(parsed, '-t --target-directory') ? parsed.operands : parsed.operands.slice(0, -1);
  return [...deleted(sources, true), ...written(destinations(parsed, cwd), true)];
}

/** Where `cp` and its kin put their sources. */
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

function inside(directory: Word, path: Word): Word {
  return isRooted(path.text) ? path : word(`${directory.text}/${path.text}`, path.glob);
}

function inPlace(args: Word[], syntax: Syntax, scriptOptions: string): Target[] {
  const parsed = parseArguments(args, syntax);
  return hasOption(parsed, '-i --in-place')
    ? written(parsed.operands.slice(hasOption(parsed, scriptOptions) ? 0 : 1))
    : [];
}

function operands(syntax: Syntax): Writer {
  return (args) => written(parseArguments(args, syntax).operands);
}

function outputOption(valued: string): Writer {
  return (args) => written(optionValues(parseArguments(args, { valued }), valued).filter(({ text }) => text !== '-'));
}

function written(paths: Word[], tree = false): Target[] {
  return paths.map((path) => ({ path, effect: 'write', tree }));
}

function deleted(paths: Word[], tree: boolean): Target[] {
  return paths.map((path) => ({ path, effect: 'delete', tree }));
}
