import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { attempt, readSmall } from '../../lib/system/disk.ts';
import { TREE_RECORD_FILE } from './hub-folder.ts';
import { durablePath, sessionPath } from './paths.ts';

// A hub says where it listens, since a client of another login has another runtime folder. It removes its notes when it
// stops in good order. The note in `session/` is the one that every version reads; the other outlasts `git clean`.

/** The sockets that the last hub has listened on, the present one first. Empty if it stopped in good order. */
export function recordedSockets(root: string): string[] {
  const lines = [durablePath(root, 'sockets'), sessionPath(root, 'socket')].flatMap((file) => textOf(file).split('\n'));
  return [...new Set(lines.filter(Boolean))];
}

export function recordSockets(root: string, sockets: string[]): void {
  // Git's folder may be read-only, and the hub works without these two.
  attempt(() => writeIfChanged(durablePath(root, TREE_RECORD_FILE), root));
  attempt(() => writeIfChanged(durablePath(root, 'sockets'), sockets.join('\n')));
  writeIfChanged(sessionPath(root, 'socket'), sockets[0] ?? '');
}

export function removeSocketRecords(root: string): void {
  for (const file of [durablePath(root, 'sockets'), sessionPath(root, 'socket')]) attempt(() => rmSync(file));
}

function writeIfChanged(file: string, text: string): void {
  if (textOf(file) === text) return;
  writeFileSync(`${file}.new`, text, { mode: 0o600 });
  renameSync(`${file}.new`, file);
}

function textOf(file: string): string {
  const text = readSmall(file);
  return typeof text === 'string' ? text : '';
}
