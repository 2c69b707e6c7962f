import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { sessionPath } from '../../api/location/paths.ts';

export interface RecordingFile {
  path: string;
  launch: string;
  bytes: number;
  changedAt: string;
}

export function storeFile(root: string): string {
  return sessionPath(root, 'colab.db');
}

export function storeAndSideFiles(root: string): string[] {
  return ['', '-wal', '-shm', '-journal'].map((suffix) => storeFile(root) + suffix).filter((file) => existsSync(file));
}

/** A path among the backups, named for its purpose and the time. */
export function backupPath(root: string, purpose: string): string {
  mkdirSync(sessionPath(root, 'backups'), { recursive: true, mode: 0o700 });
  return sessionPath(root, 'backups', `${purpose}-${timestampForFileName()}`);
}

export function timestampForFileName(): string {
  return new Date().toISOString().replace(/[-:.]/g, '');
}

export function newBackupFolder(root: string, purpose: string): string {
  return mkdtempSync(`${backupPath(root, purpose)}-`);
}

/** Moves files that are in the store's place to a new folder, and returns it. Undefined if none of them exists. */
export function setStoreAside(root: string, files: string[]): string | undefined {
  const present = files.filter((file) => existsSync(file));
  if (present.length === 0) return undefined;
  const folder = newBackupFolder(root, 'set-aside');
  for (const file of present) renameSync(file, join(folder, basename(file)));
  return folder;
}

export function recordingsOf(root: string): RecordingFile[] {
  const folder = sessionPath(root, 'recordings');
  return (existsSync(folder) ? readdirSync(folder) : []).map((name) => {
    const { size, mtime } = statSync(join(folder, name));
    return { path: join(folder, name), launch: name.replace(/\..*/, ''), bytes: size, changedAt: mtime.toISOString() };
  });
}
