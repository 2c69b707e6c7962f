import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

export const PROJECT = resolve(import.meta.dirname, '../..');
export const CACHE = join(PROJECT, 'node_modules', '.cache', 'colab-test');
const AGENT_CLIS = ['claude', 'codex', 'gemini', 'opencode', 'colab'];

/** A folder of links to every program on PATH except the agent CLIs, so that no test can start the developer's own. */
export function toolsFolder() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? '').split(delimiter)].filter(
    (folder) => folder.startsWith('/') && !folder.includes('node_modules') && existsSync(folder),
  );
  const programs = new Map(
    folders.toReversed().flatMap((folder) => readdirSync(folder).map((name) => [name, join(folder, name)] as const)),
  );
  const key = createHash('sha256')
    .update(JSON.stringify([...programs]))
    .digest('hex');
  const tools = join(CACHE, `tools-${key.slice(0, 12)}`);
  if (existsSync(tools)) return tools;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${tools}-`);
  for (const [name, path] of programs) if (!AGENT_CLIS.includes(name)) symlinkSync(path, join(draft, name));
  try {
    renameSync(draft, tools);
  } catch {
    // Another test file made the folder first.
    rmSync(draft, { recursive: true });
  }
  return tools;
}
