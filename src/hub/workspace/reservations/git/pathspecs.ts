import { posix } from 'node:path';
import { readSmallFile } from '../../../../lib/system/disk.ts';
import type { GitCommand } from '../../../../policy/shell/git.ts';
import { hasOption, optionValues } from '../../../../policy/shell/options.ts';
import { contentOf } from '../../../../policy/shell/output.ts';
import { resolvePath, UNKNOWN, UNKNOWN_WORD, type Word, word } from '../../../../policy/shell/word.ts';
import { matchingEntries } from '../targets.ts';

const WHOLE_TREE = ':/';

/** The pathspecs that git would get for these words and from `--pathspec-from-file`. Unknown text could be any path. */
export function pathspecsOf(git: GitCommand, words: Word[] = git.operands): string[] {
  const magic = ['literal', 'glob', 'icase'].filter((name) => hasOption(git.global, `--${name}-pathspecs`));
  return [...words, ...pathsInPathspecFile(git)].flatMap(({ text, known, glob }) => {
    if (text.startsWith(UNKNOWN)) return WHOLE_TREE;
    if (!known) return text.replaceAll(UNKNOWN, '*');
    const texts = glob ? expandShellGlob(text, git.source.cwd) : [text];
    return magic.length > 0 ? texts.map((each) => `:(${magic.join(',')})${each}`) : texts;
  });
}

/** What the command reads on its input, as far as that is known before it runs. */
export function stdinOf({ source: { stdin, cwd } }: GitCommand): Word {
  return stdin.kind === 'file' ? fileText(resolvePath(cwd, stdin.path.text)) : contentOf(stdin);
}

/** The paths that a command with `--stdin` reads. */
export function pathsOnStdin(git: GitCommand): Word[] {
  return hasOption(git, '--stdin') ? pathsInList(stdinOf(git)) : [];
}

function pathsInPathspecFile(git: GitCommand): Word[] {
  return optionValues(git, '--pathspec-from-file').flatMap(({ text }) =>
    pathsInList(text === '-' ? stdinOf(git) : fileText(resolvePath(git.folder, text))),
  );
}

/** A quoted line counts as unknown, since it has escapes that only git decodes. */
function pathsInList({ text }: Word): Word[] {
  const lines = text.split(/\r?\n|\0/).filter((line) => line !== '');
  return lines.map((line) => (line.startsWith('"') ? UNKNOWN_WORD : word(line)));
}

function fileText(path: string): Word {
  const text = readSmallFile(path);
  return typeof text === 'string' ? word(text) : UNKNOWN_WORD;
}

/**
 * Expands a glob as the shell does, whose `*` stays in one folder while git's does not. A glob that matches nothing
 * reaches git unchanged.
 */
function expandShellGlob(pattern: string, cwd: string): string[] {
  const step = (paths: string[], part: string): string[] =>
    paths.flatMap((path) =>
      /[*?[]/.test(part)
        ? matchingEntries(resolvePath(cwd, path), part).map((entry) => posix.join(path, posix.basename(entry)))
        : posix.join(path, part),
    );
  const matches = pattern.split('/').reduce(step, [pattern.startsWith('/') ? '/' : '.']);
  return matches.length > 0 ? matches : [pattern];
}
