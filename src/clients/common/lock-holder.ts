import { lockFiles } from '../../api/location/hub-lock.ts';
import { lockHoldersOf } from '../../lib/system/lock-holders.ts';
import { isStopped } from '../../lib/system/processes.ts';

export { isLocked } from '../../api/location/hub-lock.ts';

export function lockHolders(root: string): number[] {
  return lockHoldersOf(lockFiles(root));
}

/** Names the process that holds the repository's lock and does not answer, and says what to do about it. */
export function describeLockHolder(root: string): { subject: string; fix: string; isSuspended: boolean } {
  const [pid] = lockHolders(root);
  if (pid === undefined) {
    const fix = 'If it runs on another machine or in a container, run "colab down" there.';
    return { subject: "this repository's hub", fix, isSuspended: false };
  }
  const isSuspended = isStopped(pid);
  return {
    subject: `process ${pid}, which holds this repository${isSuspended ? ' and is suspended' : ''}`,
    fix: isSuspended ? `"kill -CONT ${pid}" resumes it, and "colab down" ends it.` : '"colab down" ends it.',
    isSuspended,
  };
}
