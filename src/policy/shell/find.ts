import { UNKNOWN, type Word, word } from './word.ts';

const EXEC_OPTIONS = new Set(['-exec', '-execdir', '-ok', '-okdir']);
const UNMODELLED_FILTERS = new Set(['!', '-not', '-prune', '-path', '-ipath', '-regex', '-maxdepth', '-newer']);

/** Words that stand for the paths `find` yields: `find src -name '*.ts'` gives a glob for those files. */
export function pathsFoundBy(args: readonly Word[]): Word[] {
  const rest = args.filter(({ text }) => !/^-[HLPE]$/.test(text));
  const firstTest = rest.findIndex(({ text }) => /^[-(!]/.test(text));
  const starts = firstTest < 0 ? rest : rest.slice(0, firstTest);
  const names = rest.filter((_, index) => /^-i?name$/.test(rest[index - 1]?.text ?? '')).map(({ text }) => text);
  const hasUnmodelledFilter = rest.some(({ text }) => UNMODELLED_FILTERS.has(text));
  const tails = hasUnmodelledFilter ? [UNKNOWN] : (names.length > 0 ? names : ['*']).map((name) => `**/${name}`);
  return (starts.length > 0 ? starts : [word('.')])
    .slice(0, 32)
    .flatMap(({ text }) => tails.slice(0, 32).map((tail) => word(`${text}/${tail}`, true)));
}

/** The commands after `-exec`, `-ok` and their variants, with `{}` still in them. */
export function commandsRunBy(args: readonly Word[]): Word[][] {
  const commands: Word[][] = [];
  let open: Word[] | undefined;
  for (const arg of args) {
    if (!open) {
      open = EXEC_OPTIONS.has(arg.text) ? [] : undefined;
      if (open) commands.push(open);
    } else if (arg.text === ';' || (arg.text === '+' && open.at(-1)?.text === '{}')) open = undefined;
    else open.push(arg);
  }
  return commands;
}
