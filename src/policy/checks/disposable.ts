import { posix } from 'node:path';
import { isWithin, repositoryOf } from '../../lib/system/disk.ts';
import { askGitNow } from '../git-query.ts';
import type { Policy } from '../policy.ts';
import { TEMPORARY } from '../shell/output.ts';
import type { Write } from '../shell/writes.ts';
import { realTarget } from '../shell/writes.ts';

/** Whether the deletions take only git-ignored output inside the repository, or what `mktemp` made. */
export function isDisposable(writes: Write[], { trees }: Policy): boolean {
  const lasting = writes.filter(({ spelled }) => !isWithin(spelled, TEMPORARY) || spelled.includes('..'));
  return lasting.length <= 20 && lasting.every((write) => write.known && isIgnored(write, trees));
}

function isIgnored(write: Write, trees: string[]): boolean {
  const path = realTarget(write).replace(/\/$/, '');
  const top = repositoryOf(path);
  if (!top || !trees.some((tree) => isWithin(top, tree)) || repositoryOf(`${path}/.git`) !== top) return false;
  const name = posix.relative(top, path);
  if (/(^|\/)\.(git|collab)(\/|$)/i.test(name)) return false;
  const specs = write.glob ? [`:(glob)${name}`, `:(glob)${name}/**`] : [`:(literal)${name}`];
  if (askGitNow(top, ['ls-files', '--cached', '--others', '--exclude-standard', '--', ...specs]) !== '') return false;
  // A pattern such as `dist/` matches a missing folder only when it is named with a slash.
  return write.glob || [name, `${name}/`].some((each) => askGitNow(top, ['check-ignore', '--', each]));
}
