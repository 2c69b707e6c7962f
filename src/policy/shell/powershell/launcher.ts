import type { Launch } from '../launchers.ts';
import type { SimpleCommand } from '../model.ts';
import { contentOf } from '../output.ts';
import { DOWNLOADED, joinWords, type Word, word } from '../word.ts';
import { powerShellAsBash } from './as-bash.ts';

const COMMAND_OPTION = /^--?c(o|om|omm|omma|omman|ommand)?$/i;
const ENCODED_COMMAND_OPTION = /^--?(e|ec|enc\w*)$/i;

/** What `pwsh` is given to run. A script file is launched as a program, like `./file`, for the follower to open. */
export function launchesOfPowerShell(args: Word[], { stdin }: SimpleCommand): Launch[] {
  const at = args.findIndex(({ text }) => COMMAND_OPTION.test(text) || ENCODED_COMMAND_OPTION.test(text));
  const file = args.findIndex(({ text }) => /\.ps1$/i.test(text));
  if (file >= 0 && (at < 0 || file < at)) return [{ argv: [asPath(args[file]), ...args.slice(file + 1)] }];
  if (at < 0)
    return 'content' in stdin && args.every(({ text }) => text.startsWith('-')) ? launchOf(stdin.content) : [];
  const script = joinWords(args.slice(at + 1));
  if (COMMAND_OPTION.test(args[at]?.text ?? '')) return launchOf(script.text === '-' ? contentOf(stdin) : script);
  return launchOf(script.known ? word(Buffer.from(script.text, 'base64').toString('utf16le')) : script);
}

function launchOf({ text }: Word): Launch[] {
  return [
    { script: word(text.startsWith(DOWNLOADED) ? DOWNLOADED : powerShellAsBash(text)), argv: [], isStdinUsedUp: true },
  ];
}

function asPath(file: Word | undefined): Word {
  const path = file?.text.replaceAll('\\', '/') ?? '';
  return word(path.includes('/') ? path : `./${path}`);
}
