import type * as z from 'zod';
import { ColabError } from '../../lib/errors.ts';
import { type Assumed, decodeVerbatim } from '../../lib/text/decode.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import { readIfPresent, requireText, withFileAndLine } from '../files/read-write.ts';
import { type IsProse, refuseDoubtfulSettings } from './guessed-encoding.ts';
import { type Entry, entriesOf, formatKey, formatValue, lineOf, parseToml, type Table } from './syntax.ts';
import { tidyToml } from './tidy.ts';

/** Puts the file and the line before a message. `index` picks one of several `[[tables]]`. */
export type Describe = (path: readonly string[], message: string, index?: number) => string;

export interface TomlFile<Data> {
  data: Data;
  document: Table;
  describe: Describe;
  assumed?: Assumed;
}

/** Reads a person's TOML file, with errors that name the line. A missing file is an empty one. */
export function readTomlFile<Data>(
  path: string,
  shown: string,
  schema: z.ZodType<Data>,
  { keys = [], isProse = () => false }: { keys?: readonly string[]; isProse?: IsProse },
): TomlFile<Data> {
  const bytes = readIfPresent(path, shown) ?? Buffer.alloc(0);
  const { text: written, assumed } = requireText(decodeVerbatim(bytes), shown);
  const text = tidyToml(written.replaceAll('\r\n', '\n'));
  const document = parseToml(text, shown, assumed?.name);
  if (assumed) refuseDoubtfulSettings({ bytes, text, assumed, shown, isProse });
  const describe = describerOf(text, shown);
  const checked = schema.safeParse(document, { reportInput: true });
  if (!checked.success)
    throw new ColabError(checked.error.issues.map((issue) => explain(issue, describe, keys)).join('\n'));
  return { data: checked.data, document, describe, assumed };
}

/** Lines are looked up only once there is something to report. */
function describerOf(text: string, shown: string): Describe {
  let entries: Entry[] | undefined;
  return (path, message, index) => {
    entries ??= entriesOf(text);
    const table =
      index === undefined
        ? undefined
        : entries.filter((entry) => entry.path.length === 1 && entry.path[0] === path[0])[index];
    return withFileAndLine(shown, table?.node.loc.start.line ?? lineOf(entries, path), message);
  };
}

function explain(issue: z.core.$ZodIssue, describe: Describe, keys: readonly string[]): string {
  const path = issue.path.filter((key) => typeof key === 'string');
  const index = typeof issue.path[1] === 'number' ? issue.path[1] : undefined;
  if (issue.code === 'unrecognized_keys' && keys.length > 0) {
    const [key = ''] = issue.keys;
    return describe([...path, key], `unknown key ${formatKey(key)}.${didYouMean(key, keys)}`, index);
  }
  const got = issue.input === undefined ? 'nothing' : formatValue(issue.input);
  if (index !== undefined) {
    const one = `a ${path[0]?.replace(/s$/, '')}`;
    const isSecret = path[0] === 'webhooks' && !['format', 'events', 'chat_id'].includes(path[1] ?? '');
    const problem = isSecret ? issue.message : `${issue.message}, got ${got}`;
    return describe(path, `${path[1] ? `${one}'s ${path[1]}` : one} ${problem}.`, index);
  }
  if (path[0] === 'webhooks') return describe(path, `webhooks ${issue.message}.`);
  const key = (path[0] === 'app' && path.length > 1 ? path.slice(1) : path).map(formatKey).join('.');
  return describe(
    path,
    `${path.length < issue.path.length ? `each entry of ${key}` : key} ${issue.message}, got ${got}.`,
  );
}
