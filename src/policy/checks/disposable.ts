import { posix } from 'node:path';
import { isInsideIgnoringCase, repositoryOf } from '../../lib/system/disk.ts';
import { queryGitSync } from '../git/query.ts';
import type { Policy } from '../policy.ts';
import { MKTEMP_PATH } from '../shell/output.ts';
import type { Write } from '../shell/writes.ts';
import { realTarget } from '../shell/writes.ts';

/** Whether the deletions remove only git-ignored files inside the repository, or files that `mktemp` made. */
export function isDisposable(writes: Write[], { trees }: Policy): boolean {
  const outsideTemporary = writes.filter(
    ({ unnormalizedPath }) => !isInsideIgnoringCase(unnormalizedPath, MKTEMP_PATH) || unnormalizedPath.includes('..'),
  );
  return outsideTemporary.length <= 20 && outsideTemporary.every((write) => write.known && isIgnored(write, trees));
}

function isIgnored(write: Write, trees: string[]): boolean {
  const path = realTarget(write).replace(/\/$/, '');
  const top = repositoryOf(path);
  if (!top || !trees.some((tree) => isInsideIgnoringCase(top, tree)) || repositoryOf(`${path}/.git`) !== top)
    return false;
  const name = posix.relative(top, path);
  if (/(^|\/)\.(git|collab)(\/|$)/i.test(name)) return false;
  const pathspecs = write.glob ? [`:(glob)${name}`, `:(glob)${name}/**`] : [`:(literal)${name}`];
  if (queryGitSync(top, ['ls-files', '--cached', '--others', '--exclude-standard', '--', ...pathspecs]) !== '')
    return false;
  // An ignore rule such as `dist/` matches a missing folder only if the folder is named with a final slash.
  return write.glob || [name, `${name}/`].some((each) => queryGitSync(top, ['check-ignore', '--', each]));
}
