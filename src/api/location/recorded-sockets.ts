import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { readSmallFile, tryOrUndefined } from '../../lib/system/disk.ts';
import { TREE_RECORD_FILE } from './hub-folder.ts';
import { durablePath, sessionPath } from './paths.ts';

// A hub records its sockets' paths in files, since a client in another login session has another runtime folder. A
// clean stop removes the files. Every version of colab reads the file in `session/`; the second file survives `git
// clean`.

/** The sockets that the last hub listened on, the current one first. Empty if that hub stopped cleanly. */
export function recordedSockets(root: string): string[] {
  const lines = [durablePath(root, 'sockets'), sessionPath(root, 'socket')].flatMap((file) => textOf(file).split('\n'));
  return [...new Set(lines.filter(Boolean))];
}

export function recordSockets(root: string, sockets: string[]): void {
  // Git's folder may be read-only, and the hub works without these two files.
  tryOrUndefined(() => writeIfChanged(durablePath(root, TREE_RECORD_FILE), root));
  tryOrUndefined(() => writeIfChanged(durablePath(root, 'sockets'), sockets.join('\n')));
  writeIfChanged(sessionPath(root, 'socket'), sockets[0] ?? '');
}

export function removeSocketRecords(root: string): void {
  for (const file of [durablePath(root, 'sockets'), sessionPath(root, 'socket')]) tryOrUndefined(() => rmSync(file));
}

function writeIfChanged(file: string, text: string): void {
  if (textOf(file) === text) return;
  writeFileSync(`${file}.new`, text, { mode: 0o600 });
  renameSync(`${file}.new`, file);
}

function textOf(file: string): string {
  const text = readSmallFile(file);
  return typeof text === 'string' ? text : '';
}
