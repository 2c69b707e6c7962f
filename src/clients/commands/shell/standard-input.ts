import { ColabError } from '../../../lib/errors.ts';
import { readAtMost } from '../../../lib/system/bounded-io.ts';
import type { DecodedText } from '../../../lib/text/decode.ts';
import { explainIfSlow, reportWaiting } from '../../common/waiting.ts';
import { warn } from './output.ts';

/** The words as one text, in which a final `-` stands for standard input. */
export async function textWithStandardInput(words: string[]): Promise<string> {
  if (words.at(-1) !== '-') return words.join(' ');
  const { text, assumed } = await readStandardInput();
  const whole = [...words.slice(0, -1), text.trimEnd()].join(' ');
  // Whoever gets the text should know why a letter may look wrong. A slash command would take the note for an argument.
  const needsNote = assumed?.lines.length && !/^\s*\/[\w-]+(\s|$)/.test(whole);
  return needsNote ? `${whole}\n\n[The piped text was read as ${assumed.name}.]` : whole;
}

export async function readStandardInput(megabytes = 8): Promise<DecodedText> {
  if (process.stdin.isTTY) reportWaiting('Reading standard input. End it with Ctrl+D.');
  const bytes = await explainIfSlow(
    readAtMost(process.stdin, megabytes),
    () => process.stdin.isTTY || reportWaiting('Waiting for standard input to end.'),
  );
  if (!bytes)
    throw new ColabError(`Standard input is over ${megabytes} MB. Pass less of it, with head or tail.`, 'usage');
  const { decodeText } = await import('../../../lib/text/decode.ts');
  const decoded = decodeText(bytes);
  if ('problem' in decoded) {
    const where = decoded.line === undefined ? '' : ` at line ${decoded.line}`;
    throw new ColabError(`Standard input is not text: it has binary data${where}.`, 'usage');
  }
  const { text, assumed } = decoded;
  if (assumed) warn([`Standard input was read as ${assumed.name}. If that is wrong, convert it with iconv.`]);
  return { text: text.replaceAll('\r', '\n'), assumed };
}
