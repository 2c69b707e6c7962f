import { didYouMean } from '../../lib/text/suggest.ts';
import { AGENT_KEYS, APP_KEYS } from '../schema.ts';
import { formatKey, isTable, type TomlTable } from '../toml/syntax.ts';

interface UnknownKey {
  path: string[];
  message: string;
}

const TABLES = ['app', 'agents', 'rules', 'roles', 'teams', 'keys', 'webhooks'];

/** Every key and table that colab does not read, each with what may have been meant. */
export function unknownKeys(document: TomlTable): UnknownKey[] {
  const agents = Object.entries(isTable(document.agents) ? document.agents : {});
  return [
    ...unknownIn(document, [], TABLES),
    ...unknownIn(document.app, ['app'], APP_KEYS),
    ...agents.flatMap(([name, table]) => unknownIn(table, ['agents', name], AGENT_KEYS)),
  ];
}

function unknownIn(table: unknown, parent: string[], known: readonly string[]): UnknownKey[] {
  return Object.entries(isTable(table) ? table : {})
    .filter(([key]) => !known.includes(key))
    .map(([key, value]) => {
      const path = [...parent, key];
      const what = isTable(value) ? `table [${path.map(formatKey).join('.')}]` : `key ${formatKey(key)}`;
      return { path, message: `unknown ${what} is ignored.${suggestionFor(key, known)}` };
    });
}

function suggestionFor(key: string, known: readonly string[]): string {
  if (APP_KEYS.some((each) => each === key)) return ' It belongs under [app].';
  if (AGENT_KEYS.includes(key)) return ' It belongs under [agents.NAME].';
  return didYouMean(key, known);
}
