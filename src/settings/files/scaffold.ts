import { chmodSync, lstatSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { ColabError, systemCodeOf } from '../../lib/errors.ts';
import { COLLAB_FOLDER } from '../paths.ts';
import { describeFileError } from '../read-write.ts';
import { isMissingOrTemplate, TEMPLATES } from './locate.ts';

const SESSION_FOLDER = `${COLLAB_FOLDER}/session`;
const PRIVATE_MODE = 0o700;
const SESSION_GITIGNORE = { [`${SESSION_FOLDER}/.gitignore`]: '*\n' };

/** Creates the missing parts of `.collab/` in the hub's folder. Returns the new files, relative to `root`. */
export function scaffold(root: string): string[] {
  return createMissing(root, { ...TEMPLATES, ...SESSION_GITIGNORE });
}

/**
 * Like `scaffold`, but in a bare clone the templates go in the worktree, where they can be committed. A file that the
 * user has already written in the clone's own folder is skipped.
 */
export function scaffoldToCommit(root: string): string[] {
  const hubFolder = hubFolderOf(root);
  if (hubFolder === root) return scaffold(root);
  ensureFolder(root, COLLAB_FOLDER);
  const wanted = Object.entries(TEMPLATES).filter(([name]) => isMissingOrTemplate(hubFolder, name));
  return [...createFiles(root, Object.fromEntries(wanted)), ...scaffoldSession(root)];
}

/** Creates only `session/`, since a template in the place of a stashed file would make `git stash pop` fail. */
export function scaffoldSession(root: string): string[] {
  return createMissing(root, SESSION_GITIGNORE);
}

function createMissing(root: string, files: Record<string, string>): string[] {
  const folder = hubFolderOf(root);
  ensureFolder(folder, COLLAB_FOLDER);
  ensureFolder(folder, SESSION_FOLDER, PRIVATE_MODE);
  makePrivate(join(folder, SESSION_FOLDER));
  return createFiles(folder, files).map((name) => relative(root, join(folder, name)));
}

function createFiles(root: string, files: Record<string, string>): string[] {
  return Object.entries(files)
    .filter(([name, content]) => tryCreate(root, name, (path) => writeFileSync(path, content, { flag: 'wx' })))
    .map(([name]) => name);
}

function ensureFolder(root: string, name: string, mode?: number): void {
  if (tryCreate(root, name, (path) => mkdirSync(path, { mode }))) return;
  if (statSync(join(root, name), { throwIfNoEntry: false })?.isDirectory()) return;
  throw new ColabError(`${join(root, name)} must be a folder, but something else has that name. Rename or remove it.`);
}

/** The store holds every conversation, and a folder that another tool made may be readable by all. */
function makePrivate(path: string): void {
  const stats = lstatSync(path);
  if (stats.isDirectory() && stats.uid === process.getuid?.() && (stats.mode & 0o077) !== 0)
    chmodSync(path, PRIVATE_MODE);
}

/**
 * Returns false if the path exists, in which case `create` must throw. With no separate check beforehand, concurrent
 * runs cannot overwrite each other.
 */
function tryCreate(root: string, name: string, create: (path: string) => void): boolean {
  try {
    create(join(root, name));
    return true;
  } catch (error) {
    if (systemCodeOf(error) === 'EEXIST') return false;
    throw new ColabError(
      `Cannot create ${join(root, name)}: ${describeFileError(error)}. colab needs to write to ${COLLAB_FOLDER}/.`,
    );
  }
}
