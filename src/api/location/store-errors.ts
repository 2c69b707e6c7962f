import { ColabError, messageOf, systemCodeOf } from '../../lib/errors.ts';
import { sharedFileSystemAt } from '../../lib/system/file-systems.ts';

const REPAIR_ADVICE = 'Run "colab down", then "colab doctor --repair" or "colab restore FILE".';

export const FILE_LOCKS_ADVICE = 'Mount it with file locks, or move the repository to a local disk.';

const KNOWN_ERRORS: Array<[codes: RegExp, problem: string, fix: string]> = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, 'The disk is full', 'Free some space and try again.'],
  [
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EROFS|EACCES|EPERM)/,
    'The store cannot be written to',
    'Make its disk writable, or run "colab doctor --repair" to mend its permissions.',
  ],
  [/^SQLITE_IOERR_(\w*LOCK)$/, 'Locking a file failed', FILE_LOCKS_ADVICE],
  [
    /^SQLITE_IOERR_SHM(MAP|OPEN)/,
    'The store cannot be mapped into memory',
    'Run "colab up", which changes it to a form that does without.',
  ],
  // SQLite reports a quota or a file-size limit this way too.
  [/^(SQLITE_IOERR|EIO)/, 'The disk is full or failing', 'Free some space or check the disk, and try again.'],
  [/^SQLITE_(CORRUPT|NOTADB)/, 'The store is damaged', REPAIR_ADVICE],
];

/** What went wrong with the store's disk or file, and its fix. Undefined for any other error. */
export function diagnoseStoreError(error: unknown): { problem: string; fix: string } | undefined {
  const [, problem, fix] = KNOWN_ERRORS.find(([codes]) => codes.test(systemCodeOf(error) ?? '')) ?? [];
  return problem && fix ? { problem: `${problem} (${systemCodeOf(error)})${fileSystemSuffix()}.`, fix } : undefined;
}

/**
 * Names the file system if it is NFS, 9p or the like. "." is the default, since commands and hubs run in the
 * repository.
 */
export function fileSystemSuffix(path = '.'): string {
  const type = sharedFileSystemAt(path);
  return type ? `, on a file system of type ${type}` : '';
}

export function describeStoreError(error: unknown): string {
  const diagnosis = diagnoseStoreError(error);
  return diagnosis ? `${diagnosis.problem} ${diagnosis.fix}` : messageOf(error);
}

/** SQLite's disk errors as one line for the user; any other error as it is. */
export function toUserFacingError(error: unknown): unknown {
  return systemCodeOf(error)?.startsWith('SQLITE_') && diagnoseStoreError(error)
    ? new ColabError(describeStoreError(error))
    : error;
}

export function isStoreDamaged(error: unknown): boolean {
  return diagnoseStoreError(error)?.fix === REPAIR_ADVICE;
}
