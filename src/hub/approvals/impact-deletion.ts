import { lstat, readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { realPath, repositoryOf } from '../../lib/system/disk.ts';
import { pluralize } from '../../lib/text/phrases.ts';
import { queryGit } from '../../policy/git/query.ts';
import { realTarget, unescapeGlob, type Write } from '../../policy/shell/writes.ts';

const MAX_ENTRIES = 100_000;
const MAX_TARGETS = 200;
/** The rest of the impact's time limit is left for asking git which files it tracks. */
const MAX_WALK_MS = 1200;

interface DeletedFiles {
  /** The deleted files, by the repository that holds them. */
  files: Map<string | undefined, Set<string>>;
  entriesSeen: number;
  deadline: number;
  isIncomplete: boolean;
}

/** Says how many files the deletions remove, and how many of those are not in git. */
export async function deletionImpact(writes: Write[], signal: AbortSignal): Promise<string[]> {
  const known = writes.filter((write) => write.known);
  const unknown = known.length < writes.length ? ['Some of what it deletes is not known until it runs.'] : [];
  if (known.length === 0) return unknown;
  const found: DeletedFiles = {
    files: new Map(),
    entriesSeen: 0,
    deadline: Date.now() + MAX_WALK_MS,
    isIncomplete: known.length > MAX_TARGETS,
  };
  for (const write of known.slice(0, MAX_TARGETS)) await collectDeletedFiles(write, found);
  let total = 0;
  let untracked = 0;
  for (const [top, files] of found.files) {
    const listed = top === undefined ? '' : await queryGit(top, ['ls-files', '-z'], signal);
    const tracked = new Set(listed?.split('\0').map((name) => `${top}/${name}`));
    total += files.size;
    untracked += listed === undefined ? Number.NaN : [...files].filter((file) => !tracked.has(file)).length;
  }
  const deletes = `Deletes ${found.isIncomplete ? 'at least ' : ''}${pluralize(total, 'file')}`;
  return [Number.isNaN(untracked) || total === 0 ? `${deletes}.` : `${deletes}, ${untracked} not in git.`, ...unknown];
}

async function collectDeletedFiles(write: Write, found: DeletedFiles): Promise<void> {
  const { base, glob } = write.glob ? picomatch.scan(write.path) : { base: '', glob: '' };
  const start = glob ? realPath(unescapeGlob(base) || '/') : realTarget(write).replace(/(.)\/$/, '$1');
  const hasGlobstar = glob.includes('**');
  const isMatch = glob ? picomatch(glob, { dot: hasGlobstar }) : () => false;
  const top = repositoryOf(`${start}/.git`);
  const files = found.files.get(top) ?? new Set();
  found.files.set(top, files);
  const visit = async (path: string, isFolder: boolean, isDeleted: boolean, depth: number): Promise<void> => {
    if (!isFolder && isDeleted) files.add(path);
    if (!isFolder || !((isDeleted && write.isRecursive) || hasGlobstar || (glob && depth < glob.split('/').length)))
      return;
    for (const entry of await readdir(path, { withFileTypes: true }).catch(() => [])) {
      found.isIncomplete ||= ++found.entriesSeen > MAX_ENTRIES || Date.now() > found.deadline;
      if (found.isIncomplete) return;
      const child = posix.join(path, entry.name);
      await visit(
        child,
        entry.isDirectory(),
        (isDeleted && write.isRecursive) || isMatch(posix.relative(start, child)),
        depth + 1,
      );
    }
  };
  const stats = await lstat(start).catch(() => undefined);
  if (stats) await visit(start, stats.isDirectory(), !glob, 0);
}
