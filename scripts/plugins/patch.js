import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A plugin that edits files of dependencies as they are bundled. Each patch has:
 * - `dependency`: the package's name, after the names of any packages that it is nested in, as in npm's `overrides`;
 * - `file`: a path inside that package;
 * - `edits`: pairs of a pattern and its replacement.
 *
 * The build fails unless the package is pinned to the installed version, the file is bundled, and every pattern matches.
 */
export function applyPatches(patches, project = '.') {
  return {
    name: 'patches',
    setup(bundler) {
      const byFile = new Map(patches.map((patch) => [join(pinnedFolderOf(patch, project), patch.file), patch]));
      const unapplied = new Set(byFile.keys());
      bundler.onLoad({ filter: /node_modules/ }, ({ path }) => {
        unapplied.delete(path);
        return byFile.has(path) ? { contents: editedText(path, byFile.get(path).edits) } : undefined;
      });
      bundler.onEnd(({ errors }) => {
        // A build that has failed may not have reached every file.
        if (errors.length > 0 || unapplied.size === 0) return;
        throw new Error(`A patch matches no bundled file: ${[...unapplied].join(', ')}.`);
      });
    },
  };
}

/** The folder of the patched package. Throws unless package.json asks for exactly the version that is installed. */
function pinnedFolderOf({ dependency }, project) {
  const folder = join(project, ...dependency.flatMap((name) => ['node_modules', name]));
  const { devDependencies, overrides } = readManifest(project);
  const pinned = dependency.reduce((table, name) => table?.[name], { ...devDependencies, ...overrides });
  const installed = readManifest(folder).version;
  if (pinned === installed) return realpathSync(folder);
  throw new Error(
    `${dependency.join(' > ')} is patched, so devDependencies or overrides in package.json must pin it exactly. ` +
      `${installed} is installed, but they ask for ${pinned ?? 'no version'}.`,
  );
}

function editedText(file, edits) {
  let text = readFileSync(file, 'utf8');
  for (const [pattern, replacement] of edits) {
    if (!pattern.test(text)) throw new Error(`${file} does not hold ${pattern}, which a patch edits.`);
    text = text.replace(pattern, replacement);
  }
  return text;
}

function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}
