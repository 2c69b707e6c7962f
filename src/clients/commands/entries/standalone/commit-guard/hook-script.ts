import { isAbsolute } from 'node:path';

export const ORIGINAL_HOOK_NAME = 'pre-commit.before-colab';

const START = '# >>> colab guard: stops a commit of files that another agent holds';
const END = '# <<< colab guard';
const BLOCK = new RegExp(`^${START}\n.*?^${END}\n`, 'ms');
const SHELL_LINE = /^#![^\n]*[/ ](ba|da|z|k|a)?sh([ \t][^\n]*)?\n/;

/** Used when there is no shell script to write the check into. It runs the original hook, if there was one. */
export const WRAPPER_HOOK = `#!/bin/sh
original="$(dirname "$0")/${ORIGINAL_HOOK_NAME}"
if [ -x "$original" ]; then exec "$original" "$@"; fi
`;

export function hasCheck(script: string): boolean {
  return BLOCK.test(script);
}

/** Git gives a text file with no `#!` line to sh. */
export function isShellScript(script: string): boolean {
  return SHELL_LINE.test(script) || !(script.startsWith('#!') || script.includes('\0'));
}

/** The check goes first, since a hook may end in `exit` or `exec`. Scripts are Latin-1 here, which keeps every byte. */
export function withCheck(script: string, command: string[]): string {
  const rest = withoutCheck(script);
  const firstLine = SHELL_LINE.exec(rest)?.[0] ?? '';
  return firstLine + Buffer.from(checkBlock(command)).toString('latin1') + rest.slice(firstLine.length);
}

export function withoutCheck(script: string): string {
  return script.replace(BLOCK, '');
}

/** The lines that run the check. They do nothing once colab is uninstalled. */
function checkBlock(command: string[]): string {
  const [program = '', ...args] = command;
  const installed = [
    isAbsolute(program) ? `[ -x ${quote(program)} ]` : `command -v ${quote(program)} >/dev/null 2>&1`,
    ...args.filter((arg) => isAbsolute(arg)).map((path) => `[ -e ${quote(path)} ]`),
  ];
  return `${START}\nif ${installed.join(' && ')}; then\n  ${command.map(quote).join(' ')} || exit $?\nfi\n${END}\n`;
}

function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}
