import { lstatSync } from 'node:fs';
import { sessionPath } from '../../api/location/paths.ts';
import { rawFiles } from './files.ts';

/** The parts of the session folder that others can read or that their owner cannot write, with the mode each should have. */
export function wrongModes(root: string): Array<[path: string, mode: number]> {
  const paths = [
    ...['', 'recordings', 'hub.lock', 'hub.log'].map((name) => sessionPath(root, name)),
    ...rawFiles(root),
  ];
  return paths.flatMap((path): Array<[string, number]> => {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats || stats.isSymbolicLink()) return [];
    const mode = stats.isDirectory() ? 0o700 : 0o600;
    return (stats.mode & 0o777) === mode ? [] : [[path, mode]];
  });
}
