import { closeSync, lstatSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import { openReadOnly } from '../../../api/location/sqlite-files.ts';
import { toUserFacingError } from '../../../api/location/store-errors.ts';
import { replayAsText } from '../../../api/terminal/replay.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { Redactor } from '../../../lib/text/redactor.ts';
import { recordingFile } from '../../agents/launch/history.ts';
import { readableFormat } from '../../store/inspect.ts';
import { requireStoreFile } from '../store-protection/lost-store.ts';
import { heading, safeFileName } from './markdown.ts';
import { agentPage, decisionsPage, diffsPage, notesPage, type QueryRows, tasksPage, threadPage } from './pages.ts';

const GENERATED_MARKER = '<!-- Written by "colab history". Times are UTC. -->\n';

type Page = [path: string, title: string, parts: Iterable<string>];

/** Writes the store as Markdown pages, for `colab history`. Returns their paths, relative to `folder`. */
export async function writeHistory(root: string, folder: string, redactor: Redactor): Promise<string[]> {
  const database = openReadOnly(requireStoreFile(root));
  try {
    // A transaction shows the store as of one moment, while the hub goes on writing.
    database.exec('BEGIN');
    readableFormat(database);
    const pages = pagesOf(database, redactor, await screensOf(root, database, redactor));
    for (const [path] of pages) assertSafeToOverwrite(join(folder, path));
    for (const [path, title, parts] of pages) writePage(join(folder, path), title, parts);
    return pages.map(([path]) => path);
  } catch (error) {
    throw toUserFacingError(error);
  } finally {
    database.close();
  }
}

function pagesOf(database: Database.Database, redactor: Redactor, screens: Map<string, string>): Page[] {
  const rows: QueryRows = function* <Row>(sql: string, ...parameters: unknown[]) {
    for (const row of database.prepare(sql).iterate(...parameters)) yield redactor.clean(row as Row);
  };
  const pagePerName = (kind: string, sql: string, parts: (name: string) => Iterable<string>): Page[] =>
    firstColumn(database, sql).map((name) => {
      const redactedName = redactor.text(name);
      return [`${kind}/${safeFileName(name, redactedName)}`, redactedName, parts(name)];
    });
  return [
    ...pagePerName('threads', 'SELECT DISTINCT thread FROM messages ORDER BY 1', (name) => threadPage(rows, name)),
    ...pagePerName('agents', 'SELECT DISTINCT agent FROM launches ORDER BY 1', (name) =>
      agentPage(rows, name, screens),
    ),
    ['tasks.md', 'Tasks', tasksPage(rows)],
    ['decisions.md', 'Decisions of the gate', decisionsPage(rows)],
    ['diffs.md', 'Diffs', diffsPage(rows)],
    ['notes.md', 'Notes', notesPage(rows)],
  ];
}

async function screensOf(root: string, database: Database.Database, redactor: Redactor): Promise<Map<string, string>> {
  const screens = new Map<string, string>();
  for (const id of firstColumn(database, "SELECT id FROM launches WHERE runtime = 'custom'")) {
    screens.set(id, redactor.text(await replayAsText(recordingFile(root, id))));
  }
  return screens;
}

function firstColumn(database: Database.Database, sql: string): string[] {
  return database.prepare(sql).pluck().all() as string[];
}

function assertSafeToOverwrite(file: string): void {
  const stats = lstatSync(file, { throwIfNoEntry: false });
  if (!stats || (stats.isFile() && readFileSync(file).subarray(0, 200).includes(GENERATED_MARKER.trim()))) return;
  throw new ColabError(`${file} was not written by "colab history". Move it, or give another folder.`);
}

function writePage(file: string, title: string, parts: Iterable<string>): void {
  mkdirSync(dirname(file), { recursive: true });
  const descriptor = openSync(file, 'w');
  try {
    writeFileSync(descriptor, `${GENERATED_MARKER}\n${heading(1, title)}\n`);
    for (const part of parts) if (part) writeFileSync(descriptor, `\n${part}\n`);
  } finally {
    closeSync(descriptor);
  }
}
