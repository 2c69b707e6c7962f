import type { AST } from 'toml-eslint-parser';
import { entriesOf, type TomlEntry } from './syntax.ts';

/** `text` with one `[app]` key set to `value`, which is TOML already. Everything else stays as it was written. */
export function withAppKey(text: string, key: string, value: string): string {
  const entries = entriesOf(text);
  const app = entries.filter(({ path }) => path[0] === 'app');
  const current = app.find(({ path }) => path.length === 2 && path[1] === key)?.node;
  if (current?.type === 'TOMLKeyValue') return splice(text, current.value.range, value);

  const pair = `${key} = ${value}`;
  const table = app.find(({ path }) => path.length === 1)?.node;
  if (table?.type === 'TOMLTable') {
    const commented = commentedDefault(text, key, table, entries);
    return commented ? splice(text, commented, pair) : withLineAfter(text, table.body.at(-1) ?? table.key, pair);
  }
  if (table?.value.type === 'TOMLInlineTable') {
    const inside = table.value.range[0] + 1;
    return splice(text, [inside, inside], ` ${pair}${table.value.body.length > 0 ? ',' : ' '}`);
  }
  const dotted = app.findLast(({ node }) => node.type === 'TOMLKeyValue' && node.parent.type === 'TOMLTopLevelTable');
  return dotted ? withLineAfter(text, dotted.node, `app.${pair}`) : withNewTable(text, pair);
}

/** The range of a commented-out `# key = value` in the table, without any comment that follows it. */
function commentedDefault(
  text: string,
  key: string,
  table: AST.TOMLTable,
  entries: TomlEntry[],
): AST.Range | undefined {
  const [start] = table.range;
  const next = entries.find(({ node }) => node.type === 'TOMLTable' && node.range[0] > start);
  const end = next?.node.range[0] ?? text.length;
  const pattern = new RegExp(`^#+\\s*${key}\\s*=\\s*(?:"[^"]*"|'[^']*'|[\\w+-]+)(?=\\s*(?:#|$))`);
  for (const { range } of table.parent.parent.comments) {
    const [at] = range;
    if (at < start || at > end || table.body.some((pair) => pair.range[0] < at && at < pair.range[1])) continue;
    const startsLine = text.slice(text.lastIndexOf('\n', at) + 1, at).trim() === '';
    const match = pattern.exec(text.slice(...range));
    if (startsLine && match) return [at, at + match[0].length];
  }
  return undefined;
}

function withLineAfter(text: string, node: AST.HasLocs, line: string): string {
  const lineEnd = node.range[1] + text.slice(node.range[1]).search(/\r?\n|$/);
  return splice(text, [lineEnd, lineEnd], newlineOf(text) + line);
}

function withNewTable(text: string, pair: string): string {
  const newline = newlineOf(text);
  const gap = text === '' ? '' : newline.repeat(text.endsWith('\n') ? 1 : 2);
  return `${text}${gap}[app]${newline}${pair}${newline}`;
}

function newlineOf(text: string): string {
  return /\r?\n/.exec(text)?.[0] ?? '\n';
}

function splice(text: string, [start, end]: AST.Range, replacement: string): string {
  return text.slice(0, start) + replacement + text.slice(end);
}
