import { tmpdir } from 'node:os';
import { posix } from 'node:path';
import { isInsideIgnoringCase, readSmallFileBytes, realPath } from '../../lib/system/disk.ts';
import type { Policy } from '../policy.ts';
import { INTERPRETERS } from '../rules/builtin/remote-script.ts';
import { type Launch, SHELLS } from '../shell/launchers.ts';
import type { SimpleCommand } from '../shell/model.ts';
import { hasOption, parseArguments } from '../shell/options.ts';
import { DOWNLOADERS, outputOf } from '../shell/output.ts';
import { powerShellAsBash } from '../shell/powershell/as-bash.ts';
import { DOWNLOADED, resolvePath, UNKNOWN, type Word, word } from '../shell/word.ts';
import { writesOf } from '../shell/writes.ts';
import { isCompiled, possibleTextsOf } from './script-encodings.ts';

const SHELL = new RegExp(`^(${SHELLS}|source|\\.)$`);
const SHELL_SHEBANG = new RegExp(`^#!.*\\b(${SHELLS})\\b`);
const DOWNLOADER = new RegExp(`^(${DOWNLOADERS})$`);
const INTERPRETER = new RegExp(`^(${INTERPRETERS})$`);
/** An installed or generated launcher is not opened: it is judged by its name, like a program on PATH. */
const INSTALLED_TOOL = /\/(node_modules|\.?venv|vendor)\/|\/(gradlew|mvnw|configure|activate|nvm\.sh)$/;
const POWERSHELL_FILE = /\.ps1$/i;
const MAX_EARLIER_COMMANDS = 200;

/** A script is opened only if it is under one of these folders or the temporary folder. */
export type ScriptFolders = Pick<Policy, 'root' | 'trees'>;

/** The shell script that a command runs, as it is on disk or as the same call has just written it. */
export function scriptFileLaunches(
  command: SimpleCommand,
  earlier: readonly SimpleCommand[],
  folders: ScriptFolders,
): (Launch & { step: string })[] {
  const { program, stdin, cwd, wrappers } = command;
  const isInterpreter = INTERPRETER.test(program);
  const isScriptOnStdin =
    SHELL.test(program) && stdin.kind === 'file' && parseArguments(command.argv.slice(1)).operands.length === 0;
  const [file, ...args] = isScriptOnStdin ? [stdin.path] : command.argv.slice(isInterpreter ? 1 : 0);
  const isRunByShell = isScriptOnStdin || SHELL.test(wrappers.at(-1) ?? '');
  if (!file?.known || !(isRunByShell || isInterpreter || file.text.includes('/'))) return [];
  const path = resolvePath(cwd, file.text);
  const writtenTexts = textsWrittenEarlierInCall(path, earlier);
  if (isInterpreter && writtenTexts?.[0] !== DOWNLOADED) return [];
  const step = isInsideIgnoringCase(path, folders.root) ? posix.relative(folders.root, path) : path;
  return (writtenTexts ?? textsOnDisk(path, isRunByShell, folders)).flatMap((text) => {
    const isPowerShell = POWERSHELL_FILE.test(path) && text !== DOWNLOADED;
    if (!isPowerShell && !isRunByShell && text.startsWith('#!') && !SHELL_SHEBANG.test(text)) return [];
    return { step, script: word(isPowerShell ? powerShellAsBash(text) : text), argv: [word(path), ...args] };
  });
}

function textsOnDisk(path: string, isRunByShell: boolean, { root, trees }: ScriptFolders): string[] {
  if (
    INSTALLED_TOOL.test(path) ||
    ![root, ...trees, tmpdir(), '/tmp'].some(
      (folder) => isInsideIgnoringCase(path, folder) || isInsideIgnoringCase(realPath(path), folder),
    )
  )
    return [];
  const bytes = readSmallFileBytes(path);
  if (Buffer.isBuffer(bytes))
    return isCompiled(bytes) && !isRunByShell ? [] : possibleTextsOf(bytes, POWERSHELL_FILE.test(path));
  // The file is missing or too large to read. A large script is unreadable, and any other large file is taken for a
  // compiled program.
  return bytes !== undefined && (isRunByShell || /\.(sh|ps1)$/i.test(path)) ? [UNKNOWN] : [];
}

function textsWrittenEarlierInCall(path: string, earlier: readonly SimpleCommand[]): string[] | undefined {
  const texts = earlier.slice(-MAX_EARLIER_COMMANDS).flatMap((command) => {
    const isPath = ({ text }: Word): boolean => resolvePath(command.cwd, text) === path;
    if (DOWNLOADER.test(command.program)) return downloadsTo(path, command) ? [DOWNLOADED] : [];
    const writes = command.outputs.some(isPath) || (command.program === 'tee' && command.argv.slice(1).some(isPath));
    return writes ? [outputOf(command).text] : [];
  });
  if (texts.length === 0) return undefined;
  if (texts.includes(DOWNLOADED)) return [DOWNLOADED];
  const written = texts.join('\n').replaceAll('\0', '');
  // The write may be an append, so the file's present text counts too.
  const bytes = readSmallFileBytes(path);
  const before = Buffer.isBuffer(bytes) ? possibleTextsOf(bytes, POWERSHELL_FILE.test(path)) : [];
  return before.length > 0 ? before.map((text) => `${text}\n${written}`) : [written];
}

function downloadsTo(path: string, command: SimpleCommand): boolean {
  if (writesOf(command).some((write) => write.path === path)) return true;
  const args = parseArguments(command.argv.slice(1));
  if (command.program === 'curl' && !hasOption(args, '-O --remote-name')) return false;
  return args.operands.some(({ text }) => resolvePath(command.cwd, posix.basename(text.replace(/\?.*/, ''))) === path);
}
