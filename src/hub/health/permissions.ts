import { lstatSync } from 'node:fs';
import { sessionPath } from '../../api/location/paths.ts';
import { storeAndSideFiles } from './files.ts';

/** The session's files that others can read or that their owner cannot write, each with the mode it should have. */
export function wrongModes(root: string): Array<[path: string, mode: number]> {
  const paths = [
    ...['', 'recordings', 'hub.lock', 'hub.log'].map((name) => sessionPath(root, name)),
    ...storeAndSideFiles(root),
  ];
  return paths.flatMap((path): Array<[string, number]> => {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isSymbolicLink()) return [];
    const mode = stats.isDirectory() ? 0o700 : 0o600;
    return (stats.mode & 0o777) === mode ? [] : [[path, mode]];
  });
}
