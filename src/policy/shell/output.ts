import { tmpdir } from 'node:os';
import { posix } from 'node:path';
import { repositoryOf } from '../../lib/system/disk.ts';
import { pathsFoundBy } from './find.ts';
import type { Input, SimpleCommand } from './model.ts';
import { hasOption, parseArguments, tableByNames } from './options.ts';
import { DOWNLOADED, joinWords, resolvePath, UNKNOWN, UNKNOWN_WORD, type Word, word } from './word.ts';

/** The path that `mktemp` prints. */
export const MKTEMP_PATH = `${tmpdir()}/tmp.${UNKNOWN}`;
export const DOWNLOADERS = 'curl|wget|fetch|http|https|xh|aria2c';

const NO_OUTPUT = word('');

const OUTPUT_BY_PROGRAM = tableByNames<(args: Word[], command: SimpleCommand) => Word>({
  echo,
  printf,
  'cd|set|export|true|false|:': () => NO_OUTPUT,
  pwd: (_, { cwd }) => asLines([word(cwd)]),
  cat: (args, { stdin }) => (args.every(({ text }) => text === '-') ? contentOf(stdin) : UNKNOWN_WORD),
  tee: (_, { stdin }) => contentOf(stdin),
  'which|command': (args) => asLines(parseArguments(args).operands.map(({ text }) => word(`${UNKNOWN}/${text}`))),
  mktemp: () => asLines([word(MKTEMP_PATH)]),
  [DOWNLOADERS]: () => word(DOWNLOADED),
  dirname: (args) =>
    asLines(parseArguments(args).operands.map(({ text, known }) => (known ? word(posix.dirname(text)) : UNKNOWN_WORD))),
  'realpath|readlink': (args, { cwd }) =>
    asLines(parseArguments(args).operands.map(({ text }) => word(resolvePath(cwd, text)))),
  git: (_, command) =>
    printsRepositoryTop(command) ? asLines([word(repositoryOf(`${command.cwd}/.git`) ?? UNKNOWN)]) : UNKNOWN_WORD,
  find: (args) => (args.some(({ text }) => /^-(exec|printf)/.test(text)) ? UNKNOWN_WORD : asLines(pathsFoundBy(args))),
  ls: (args) => asLines(parseArguments(args).operands.map((path) => (path.glob ? path : UNKNOWN_WORD))),
  'grep|rg': matchingFiles,
  // The output of these programs is meant for `eval`, and only sets up the environment.
  'ssh-agent|dircolors': () => NO_OUTPUT,
  'pyenv|rbenv|nodenv|fnm|direnv|mise|brew|opam|conda': ([first]) =>
    /^(init|env|export|hook|activate|shellenv|shell\.\w+)$/.test(first?.text ?? '') ? NO_OUTPUT : UNKNOWN_WORD,
});

/** What a command prints, as far as its arguments and input show. */
export function outputOf(command: SimpleCommand): Word {
  const printed = OUTPUT_BY_PROGRAM.get(command.program)?.(command.argv.slice(1), command) ?? UNKNOWN_WORD;
  // A download that has passed through a filter such as gunzip is still a download.
  return printed === UNKNOWN_WORD && contentOf(command.stdin).text.includes(DOWNLOADED) ? word(DOWNLOADED) : printed;
}

/** `git rev-parse --show-toplevel` is the only command whose output is looked up on the disk. */
export function printsRepositoryTop({ program, argv }: SimpleCommand): boolean {
  return program === 'git' && joinWords(argv.slice(1)).text === 'rev-parse --show-toplevel';
}

export function contentOf(input: Input): Word {
  return 'content' in input ? input.content : UNKNOWN_WORD;
}

function asLines(words: Word[]): Word {
  if (words.length === 0) return UNKNOWN_WORD;
  return word(words.map(({ text }) => `${text}\n`).join(''), joinWords(words).glob);
}

/** Escapes are always decoded, since the `echo` of dash and zsh does that without `-e`. */
function echo(args: Word[]): Word {
  const first = args.findIndex(({ text }) => !/^-[neE]+$/.test(text));
  const { text, glob } = joinWords(first < 0 ? [] : args.slice(first));
  return word(`${decodeEscapes(text)}\n`, glob);
}

function printf(args: Word[]): Word {
  const [format, ...values] = args[0]?.text === '--' ? args.slice(1) : args;
  if (!format || format.text.length * values.length > 100_000) return UNKNOWN_WORD;
  const template = decodeEscapes(format.text);
  let text = '';
  let used = 0;
  do {
    text += template.replace(/%[-+#\d.]*([a-z%])/gi, (_, kind: string) => {
      if (kind === '%') return '%';
      const value = values[used++]?.text ?? '';
      return kind === 'b' ? decodeEscapes(value) : value;
    });
  } while (used > 0 && used < values.length);
  return word(text, joinWords(values).glob);
}

function decodeEscapes(text: string): string {
  return text.replace(/\\(x[\da-f]{1,2}|u[\da-f]{1,4}|[0-7]{1,4}|[nt\\])/gi, (_, code: string) => {
    if (code === 'n' || code === '0') return '\n';
    if (code === 't') return '\t';
    return code === '\\' ? code : UNKNOWN;
  });
}

function matchingFiles(args: Word[]): Word {
  const parsed = parseArguments(args, { valueOptions: '-g -t --glob --type --include --exclude --exclude-dir' });
  if (!hasOption(parsed, '-l --files-with-matches')) return UNKNOWN_WORD;
  return asLines(parsed.operands.slice(1).map((path) => (path.glob ? path : word(`${path.text}/${UNKNOWN}`))));
}
