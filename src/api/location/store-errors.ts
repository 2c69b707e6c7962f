import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { sharedFileSystemAt } from '../../lib/system/file-systems.ts';

const REPAIR = 'Run "colab down", then "colab doctor --repair" or "colab restore FILE".';

export const NEEDS_LOCKS = 'Mount it with file locks, or move the repository to a local disk.';

const TROUBLES: Array<[codes: RegExp, problem: string, fix: string]> = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, 'The disk is full', 'Free some space and try again.'],
  [
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EROFS|EACCES|EPERM)/,
    'The store cannot be written to',
    'Make its disk writable, or run "colab doctor --repair" to mend its permissions.',
  ],
  [/^SQLITE_IOERR_(\w*LOCK)$/, 'Locking a file failed', NEEDS_LOCKS],
  [
    /^SQLITE_IOERR_SHM(MAP|OPEN)/,
    'The store cannot be mapped into memory',
    'Run "colab up", which changes it to a form that does without.',
  ],
  // SQLite reports a quota or a file-size limit this way too.
  [/^(SQLITE_IOERR|EIO)/, 'The disk is full or failing', 'Free some space or check the disk, and try again.'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'The store is damaged', REPAIR],
];

/** What went wrong with the store's disk or file, and its fix. Undefined for any other error. */
export function troubleOf(error: unknown): { problem: string; fix: string } | undefined {
  const [, problem, fix] = TROUBLES.find(([codes]) => codes.test(systemCodeOf(error) ?? '')) ?? [];
  return problem && fix ? { problem: `${problem} (${systemCodeOf(error)})${onFileSystem()}.`, fix } : undefined;
}

/**
 * Names the file system if it is NFS, 9p or the like. "." is the default, since commands and hubs run in the
 * repository.
 */
export function onFileSystem(path = '.'): string {
  const type = sharedFileSystemAt(path);
  return type ? `, on a file system of type ${type}` : '';
}

export function describeTrouble(error: unknown): string {
  const trouble = troubleOf(error);
  return trouble ? `${trouble.problem} ${trouble.fix}` : messageOf(error);
}

/** SQLite's disk errors as one line for the user; any other error as it is. */
export function explained(error: unknown): unknown {
  return systemCodeOf(error)?.startsWith('SQLITE_') && troubleOf(error)
    ? new ColabError(describeTrouble(error))
    : error;
}

export function isDamage(error: unknown): boolean {
  return troubleOf(error)?.fix === REPAIR;
}
