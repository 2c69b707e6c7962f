import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { lastHubTreeIn } from '../api/location/hub-folder.ts';
import { backupsFolder, durablePath } from '../api/location/paths.ts';
import { hasMovableRoot } from '../api/location/repository.ts';
import { attempt, isInside, realPath } from '../lib/system/disk.ts';
import { shellQuote } from '../lib/system/programs.ts';
import { folderOfFile, isMissingOrTemplate, TEMPLATES } from './files/locate.ts';
import { writeAtomically } from './read-write.ts';

const MAX_BYTES = 4 * 1024 * 1024;

/**
 * Copies of the settings, rules, memory and scratchpad, which serve while a file is missing. The hub does not put one
 * back unasked: it would be in the way of `git stash pop`, or of a switch back to the branch that has it.
 */
export class UserFiles {
  readonly #copiedAt = new Map<string, number>();
  readonly #missing = new Set<string>();

  constructor(private readonly root: string) {}

  /** The folder that `name` is to be read from, which while it is missing is the one with the copies. */
  folderOf(name: string): string {
    return this.#isMissing(name) ? durablePath(this.root, 'files') : folderOfFile(this.root, name);
  }

  /** Before a write, which would otherwise start from the template. */
  putBack(name: string): void {
    if (!this.#isMissing(name)) return;
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    copyFileSync(this.#copyOf(name), join(this.root, name));
  }

  /** Deals with files that went while no hub ran. Only after a crash do their copies go on serving. Returns warnings. */
  begin(hasLastHubDied: boolean): string[] {
    // The copies are of another worktree's files.
    if (hasMovableRoot(this.root) && lastHubTreeIn(durablePath(this.root)) !== this.root)
      rmSync(durablePath(this.root, 'files'), { recursive: true, force: true });
    const gone = Object.keys(TEMPLATES).filter(
      (name) => existsSync(this.#copyOf(name)) && isMissingOrTemplate(this.root, name),
    );
    if (hasLastHubDied) {
      for (const name of gone) this.#missing.add(name);
      return gone.map((name) => this.#describeMissing(name));
    }
    return gone.map((name) => {
      const kept = join(backupsFolder(this.root), `lost-${basename(name)}`);
      mkdirSync(dirname(kept), { recursive: true, mode: 0o700 });
      renameSync(this.#copyOf(name), kept);
      return `${name} was deleted or reset, so what it said does not apply. To have it back, run: ${this.#copyCommand(kept, name)}`;
    });
  }

  /** Copies what has changed. Returns a warning for each file that has gone, and the names of those that are back. */
  look(): { warnings: string[]; back: string[] } {
    const [warnings, back]: [string[], string[]] = [[], []];
    for (const name of Object.keys(TEMPLATES)) {
      if (!this.#isMissing(name)) {
        if (this.#missing.delete(name)) back.push(name);
        attempt(() => this.#copy(name));
      } else if (!this.#missing.has(name)) {
        this.#missing.add(name);
        warnings.push(this.#describeMissing(name));
      }
    }
    return { warnings, back };
  }

  /** A template that `colab init` has put in the place of a missing file is not that file come back. */
  #isMissing(name: string): boolean {
    const isGone = this.#missing.has(name) ? isMissingOrTemplate(this.root, name) : !existsSync(join(this.root, name));
    return isGone && existsSync(this.#copyOf(name));
  }

  #copy(name: string): void {
    const [file, copy] = [join(this.root, name), this.#copyOf(name)];
    const stats = statSync(file);
    if (this.#copiedAt.get(name) === stats.ctimeMs) return;
    this.#copiedAt.set(name, stats.ctimeMs);
    // A link that leads out of the repository is refused when it is read, which its copy would not be.
    const isOwn = isInside(realPath(dirname(file)), realPath(file));
    if (!isOwn || !stats.isFile() || stats.size > MAX_BYTES || isMissingOrTemplate(this.root, name)) {
      rmSync(copy, { force: true });
      return;
    }
    const bytes = readFileSync(file);
    if (existsSync(copy) && readFileSync(copy).equals(bytes)) return;
    mkdirSync(dirname(copy), { recursive: true, mode: 0o700 });
    writeAtomically(copy, bytes, stats.mode & 0o777);
  }

  #describeMissing(name: string): string {
    const command = this.#copyCommand(this.#copyOf(name), name);
    return `${name} is gone. What it said stays in force until the hub stops. Unless it is stashed, bring it back with: ${command}`;
  }

  #copyCommand(copy: string, name: string): string {
    return `cp ${shellQuote(copy)} ${shellQuote(join(this.root, name))}`;
  }

  #copyOf(name: string): string {
    return durablePath(this.root, 'files', name);
  }
}
