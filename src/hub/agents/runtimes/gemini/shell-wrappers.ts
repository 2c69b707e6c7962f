const MAX_DEPTH = 5;

const POSIX_SHELL = /^\s*(?:\S*\/)?(?:sh|bash|zsh)\s+-c\s+/i;
const CMD = /^\s*["']?(?:\S*[/\\])?cmd(?:\.exe)?["']?(?:\s+\/[ds])*\s+\/c\s+/i;
const POWERSHELL = /^\s*["']?(?:\S*[/\\])?(?:pwsh|powershell)(?:\.exe)?["']?(?:\s+-\w+)*?\s+-c(?:ommand)?\s+/i;
const QUOTED = /^'([^']*)'\s*$|^"((?:[^"\\]|\\.)*)"\s*$/s;

/**
 * Gemini takes a leading `sh -c`, `cmd /c` or `pwsh -Command` off a command, and gives the rest to Bash.
 * So `sh -c git push` pushes, where a shell would run only `git`.
 * Blanks take the wrapper's place, so that a verdict's span still points into the command as it was written.
 */
export function withoutShellWrappers(command: string, depth = 0): string {
  const wrapper = [POSIX_SHELL, CMD, POWERSHELL].map((pattern) => pattern.exec(command)?.[0]).find(Boolean);
  if (!wrapper || depth === MAX_DEPTH) return command;
  const rest = command.slice(wrapper.length);
  const [quoted, single, double] = QUOTED.exec(rest) ?? [];
  const inner = quoted ? ` ${single ?? double?.replace(/\\(["\\$`])/g, '$1')}` : rest;
  return withoutShellWrappers(' '.repeat(wrapper.length) + inner, depth + 1);
}
