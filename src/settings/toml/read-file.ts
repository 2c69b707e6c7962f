import type * as z from 'zod';
import { ColabError } from '../../lib/errors.ts';
import { type AssumedEncoding, decodeVerbatim } from '../../lib/text/decode.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import { readIfPresent, requireText, withFileAndLine } from '../read-write.ts';
import { assertGuessIsHarmless, type IsProse } from './guessed-encoding.ts';
import { entriesOf, formatKey, formatValue, lineOf, parseToml, type TomlEntry, type TomlTable } from './syntax.ts';
import { tidyToml } from './tidy.ts';

/** Prefixes a message with the file and the line of the key at `path`. `index` picks one of several `[[tables]]`. */
export type LocateMessage = (path: readonly string[], message: string, index?: number) => string;

export interface TomlFile<Data> {
  data: Data;
  document: TomlTable;
  locateMessage: LocateMessage;
  assumed?: AssumedEncoding;
}

/** Reads and validates a TOML file, with errors that name the line. A missing file counts as empty. */
export function readTomlFile<Data>(
  path: string,
  displayName: string,
  schema: z.ZodType<Data>,
  { keys = [], isProse = () => false }: { keys?: readonly string[]; isProse?: IsProse },
): TomlFile<Data> {
  const bytes = readIfPresent(path, displayName) ?? Buffer.alloc(0);
  const { text: written, assumed } = requireText(decodeVerbatim(bytes), displayName);
  const text = tidyToml(written.replaceAll('\r\n', '\n'));
  const document = parseToml(text, displayName, assumed?.name);
  if (assumed) assertGuessIsHarmless({ bytes, text, assumed, displayName, isProse });
  const locateMessage = messageLocatorFor(text, displayName);
  const checked = schema.safeParse(document, { reportInput: true });
  if (!checked.success)
    throw new ColabError(checked.error.issues.map((issue) => describeIssue(issue, locateMessage, keys)).join('\n'));
  return { data: checked.data, document, locateMessage, assumed };
}

/** Lines are looked up only once there is something to report. */
function messageLocatorFor(text: string, displayName: string): LocateMessage {
  let entries: TomlEntry[] | undefined;
  return (path, message, index) => {
    entries ??= entriesOf(text);
    const table =
      index === undefined
        ? undefined
        : entries.filter((entry) => entry.path.length === 1 && entry.path[0] === path[0])[index];
    return withFileAndLine(displayName, table?.node.loc.start.line ?? lineOf(entries, path), message);
  };
}

function describeIssue(issue: z.core.$ZodIssue, locateMessage: LocateMessage, keys: readonly string[]): string {
  const path = issue.path.filter((key) => typeof key === 'string');
  const index = typeof issue.path[1] === 'number' ? issue.path[1] : undefined;
  if (issue.code === 'unrecognized_keys' && keys.length > 0) {
    const [key = ''] = issue.keys;
    return locateMessage([...path, key], `unknown key ${formatKey(key)}.${didYouMean(key, keys)}`, index);
  }
  const got = issue.input === undefined ? 'nothing' : formatValue(issue.input);
  if (index !== undefined) {
    const noun = `a ${path[0]?.replace(/s$/, '')}`;
    const isSecret = path[0] === 'webhooks' && !['format', 'events', 'chat_id'].includes(path[1] ?? '');
    const problem = isSecret ? issue.message : `${issue.message}, got ${got}`;
    return locateMessage(path, `${path[1] ? `${noun}'s ${path[1]}` : noun} ${problem}.`, index);
  }
  if (path[0] === 'webhooks') return locateMessage(path, `webhooks ${issue.message}.`);
  const key = (path[0] === 'app' && path.length > 1 ? path.slice(1) : path).map(formatKey).join('.');
  return locateMessage(
    path,
    `${path.length < issue.path.length ? `each entry of ${key}` : key} ${issue.message}, got ${got}.`,
  );
}
