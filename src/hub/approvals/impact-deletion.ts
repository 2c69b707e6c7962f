import { lstat, readdir } from 'node:fs/promises';
import { posix } from 'node:path';
import picomatch from 'picomatch';
import { realPath, repositoryOf } from '../../lib/system/disk.ts';
import { count } from '../../lib/text/phrases.ts';
import { askGit } from '../../policy/git-query.ts';
import { realTarget, unescapeGlob, type Write } from '../../policy/shell/writes.ts';

const MAX_ENTRIES = 100_000;
const MAX_TARGETS = 200;
/** Leaves time to ask git. */
const WALK_MS = 1200;

interface Tally {
  /** By the repository that holds them. */
  files: Map<string | undefined, Set<string>>;
  seen: number;
  deadline: number;
  cut: boolean;
}

export async function deletionImpact(writes: Write[], signal: AbortSignal): Promise<string[]> {
  const known = writes.filter((write) => write.known);
  const unknown = known.length < writes.length ? ['Some of what it deletes is not known until it runs.'] : [];
  if (known.length === 0) return unknown;
  const tally: Tally = { files: new Map(), seen: 0, deadline: Date.now() + WALK_MS, cut: known.length > MAX_TARGETS };
  for (const write of known.slice(0, MAX_TARGETS)) await collect(write, tally);
  let total = 0;
  let untracked = 0;
  for (const [top, files] of tally.files) {
    const listed = top === undefined ? '' : await askGit(top, ['ls-files', '-z'], signal);
    const tracked = new Set(listed?.split('\0').map((name) => `${top}/${name}`));
    total += files.size;
    untracked += listed === undefined ? Number.NaN : [...files].filter((file) => !tracked.has(file)).length;
  }
  const deletes = `Deletes ${tally.cut ? 'at least ' : ''}${count(total, 'file')}`;
  return [Number.isNaN(untracked) || total === 0 ? `${deletes}.` : `${deletes}, ${untracked} not in git.`, ...unknown];
}

async function collect(write: Write, tally: Tally): Promise<void> {
  const { base, glob } = write.glob ? picomatch.scan(write.path) : { base: '', glob: '' };
  const start = glob ? realPath(unescapeGlob(base) || '/') : realTarget(write).replace(/(.)\/$/, '$1');
  const deep = glob.includes('**');
  const isMatch = glob ? picomatch(glob, { dot: deep }) : () => false;
  const top = repositoryOf(`${start}/.git`);
  const files = tally.files.get(top) ?? new Set();
  tally.files.set(top, files);
  const visit = async (path: string, isFolder: boolean, taken: boolean, depth: number): Promise<void> => {
    if (!isFolder && taken) files.add(path);
    if (!isFolder || !((taken && write.tree) || deep || (glob && depth < glob.split('/').length))) return;
    for (const entry of await readdir(path, { withFileTypes: true }).catch(() => [])) {
      tally.cut ||= ++tally.seen > MAX_ENTRIES || Date.now() > tally.deadline;
      if (tally.cut) return;
      const child = posix.join(path, entry.name);
      await visit(
        child,
        entry.isDirectory(),
        (taken && write.tree) || isMatch(posix.relative(start, child)),
        depth + 1,
      );
    }
  };
  const stats = await lstat(start).catch(() => undefined);
  if (stats) await visit(start, stats.isDirectory(), !glob, 0);
}
