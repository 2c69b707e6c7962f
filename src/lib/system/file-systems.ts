import { readFileSync } from 'node:fs';
import { isInside, realPath, tryOrUndefined } from './disk.ts';

const SHARED_TYPES = /^(nfs|9p|virtiofs|fuse|cifs|smb|vboxsf|vmhgfs|prl_fs|drvfs|fakeowner|afs|ceph|lustre|gpfs)/;

/** The type of the file system at `path`, if another machine or program serves it. Always undefined except on Linux. */
export function sharedFileSystemAt(path: string, mounts: string = readMounts()): string | undefined {
  const real = realPath(path);
  const enclosingMounts = mounts.split('\n').flatMap((line) => {
    const [, escaped, type] = line.split(' ');
    const folder = escaped?.replace(/\\(\d{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
    return folder && type && isInside(folder, real) ? { folder, type } : [];
  });
  // Of several mounts on one folder the last is on top, and the sort keeps their order.
  const type = enclosingMounts.sort((a, b) => a.folder.length - b.folder.length).at(-1)?.type;
  return type && SHARED_TYPES.test(type) ? type : undefined;
}

function readMounts(): string {
  return tryOrUndefined(() => readFileSync('/proc/self/mounts', 'utf8')) ?? '';
}
