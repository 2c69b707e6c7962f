import { readdirSync } from 'node:fs';
import { posix } from 'node:path';
import stripJsonComments from 'strip-json-comments';
import { readSmallFile, tryOrUndefined } from '../../lib/system/disk.ts';

export interface Package {
  folder: string;
  name: string | undefined;
  scripts: ReadonlyMap<string, string>;
  /** Globs of folders. */
  workspaces: string[];
}

/** The package in this folder, or else in the closest folder above it. */
export function nearestPackage(folder: string): Package | undefined {
  if (!folder.startsWith('/')) return undefined;
  return packageAt(folder) ?? (folder === '/' ? undefined : nearestPackage(posix.dirname(folder)));
}

/** All the packages of the workspace that `start` belongs to. */
export function workspacesOf(start: Package): Package[] {
  const yaml = readSmallFile(`${start.folder}/pnpm-workspace.yaml`);
  const listed =
    typeof yaml === 'string' ? [...yaml.matchAll(/^ *- *['"]?([^'"\s]+)/gm)].map((match) => match[1] ?? '') : [];
  const globs = [...start.workspaces, ...listed];
  if (globs.length === 0) {
    const outer = start.folder === '/' ? undefined : nearestPackage(posix.dirname(start.folder));
    return outer ? workspacesOf(outer) : [start];
  }
  const folders = globs.flatMap((glob) =>
    glob
      .replace('**', '*/*')
      .split('/')
      .reduce(expandGlobPart, [start.folder])
      .concat(glob.endsWith('**') ? glob.split('/').reduce(expandGlobPart, [start.folder]) : []),
  );
  return [...new Set(folders)].flatMap((folder) => packageAt(folder) ?? []);
}

function expandGlobPart(folders: string[], part: string): string[] {
  return folders.flatMap((folder) => {
    const names = part.includes('*') ? (tryOrUndefined(() => readdirSync(folder)) ?? []) : [part];
    return names.filter((name) => name !== 'node_modules').map((name) => posix.join(folder, name));
  });
}

function packageAt(folder: string): Package | undefined {
  const text = readSmallFile(`${folder}/package.json`, 4 << 20);
  if (typeof text !== 'string') return undefined;
  // Bun allows comments and trailing commas. If the file is invalid in another way, no package manager runs its
  // scripts.
  const json = stripJsonComments(text.replace(/^\ufeff/, ''), { trailingCommas: true });
  const { name, scripts, workspaces } = fieldsOf(tryOrUndefined((): unknown => JSON.parse(json)));
  const globs = Array.isArray(workspaces) ? workspaces : fieldsOf(workspaces).packages;
  return {
    folder,
    name: typeof name === 'string' ? name : undefined,
    scripts: new Map(
      Object.entries(fieldsOf(scripts)).flatMap(([key, value]) =>
        typeof value === 'string' ? [[key, value] as const] : [],
      ),
    ),
    workspaces: Array.isArray(globs) ? globs.filter((glob) => typeof glob === 'string') : [],
  };
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return typeof value === 'object' && value !== null ? { ...value } : {};
}
