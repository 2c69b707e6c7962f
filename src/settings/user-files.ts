import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { lastHubTreeIn } from '../api/location/hub-folder.ts';
import { backupsFolder, durablePath } from '../api/location/paths.ts';
import { hasMovableRoot } from '../api/location/repository.ts';
import { isInside, realPath, tryOrUndefined } from '../lib/system/disk.ts';
import { shellQuote } from '../lib/system/programs.ts';
import { folderOfFile, isMissingOrTemplate, TEMPLATES } from './files/locate.ts';
import { writeAtomically } from './read-write.ts';

const MAX_BYTES = 4 * 1024 * 1024;

/**
 * Keeps copies of the settings, rules, memory and scratchpad, which are read while the original is missing. The hub
 * does not restore a file unasked, since that would make `git stash pop` fail, or a switch back to the branch that has
 * the file.
 */
export class UserFiles {
  readonly #copiedAt = new Map<string, number>();
  readonly #missing = new Set<string>();

  constructor(private readonly root: string) {}

  /** The folder to read `name` from: the folder of copies while the file is missing, and its usual folder otherwise. */
  folderOf(name: string): string {
    return this.#isMissing(name) ? durablePath(this.root, 'files') : folderOfFile(this.root, name);
  }

  /** Call this before writing to a file, or the write would start from the template. */
  restoreIfMissing(name: string): void {
    if (!this.#isMissing(name)) return;
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    copyFileSync(this.#copyPathOf(name), join(this.root, name));
  }

  /**
   * Handles files that were removed while no hub ran, and returns warnings. After a crash their copies stay in use.
   * After a clean stop the copies are moved to the backups.
   */
  recoverAtStart(hasLastHubDied: boolean): string[] {
    // If the last hub ran in another worktree, the copies are of that worktree's files.
    if (hasMovableRoot(this.root) && lastHubTreeIn(durablePath(this.root)) !== this.root)
      rmSync(durablePath(this.root, 'files'), { recursive: true, force: true });
    const gone = Object.keys(TEMPLATES).filter(
      (name) => existsSync(this.#copyPathOf(name)) && isMissingOrTemplate(this.root, name),
    );
    if (hasLastHubDied) {
      for (const name of gone) this.#missing.add(name);
      return gone.map((name) => this.#describeMissing(name));
    }
    return gone.map((name) => {
      const kept = join(backupsFolder(this.root), `lost-${basename(name)}`);
      mkdirSync(dirname(kept), { recursive: true, mode: 0o700 });
      renameSync(this.#copyPathOf(name), kept);
      return `${name} was deleted or reset, so what it said does not apply. To have it back, run: ${this.#copyCommand(kept, name)}`;
    });
  }

  /** Copies changed files. Returns a warning for each newly missing file, and the names of those that are back. */
  refreshCopies(): { warnings: string[]; back: string[] } {
    const [warnings, back]: [string[], string[]] = [[], []];
    for (const name of Object.keys(TEMPLATES)) {
      if (!this.#isMissing(name)) {
        if (this.#missing.delete(name)) back.push(name);
        tryOrUndefined(() => this.#copy(name));
      } else if (!this.#missing.has(name)) {
        this.#missing.add(name);
        warnings.push(this.#describeMissing(name));
      }
    }
    return { warnings, back };
  }

  /** A missing file still counts as missing after `colab init` has put a template in its place. */
  #isMissing(name: string): boolean {
    const isGone = this.#missing.has(name) ? isMissingOrTemplate(this.root, name) : !existsSync(join(this.root, name));
    return isGone && existsSync(this.#copyPathOf(name));
  }

  #copy(name: string): void {
    const [file, copy] = [join(this.root, name), this.#copyPathOf(name)];
    const stats = statSync(file);
    if (this.#copiedAt.get(name) === stats.ctimeMs) return;
    this.#copiedAt.set(name, stats.ctimeMs);
    // A symbolic link out of the repository is refused when it is read. Copying it would get around that check.
    const staysInFolder = isInside(realPath(dirname(file)), realPath(file));
    if (!staysInFolder || !stats.isFile() || stats.size > MAX_BYTES || isMissingOrTemplate(this.root, name)) {
      rmSync(copy, { force: true });
      return;
    }
    const bytes = readFileSync(file);
    if (existsSync(copy) && readFileSync(copy).equals(bytes)) return;
    mkdirSync(dirname(copy), { recursive: true, mode: 0o700 });
    writeAtomically(copy, bytes, stats.mode & 0o777);
  }

  #describeMissing(name: string): string {
    const command = this.#copyCommand(this.#copyPathOf(name), name);
    return `${name} is gone. What it said stays in force until the hub stops. Unless it is stashed, bring it back with: ${command}`;
  }

  #copyCommand(copy: string, name: string): string {
    return `cp ${shellQuote(copy)} ${shellQuote(join(this.root, name))}`;
  }

  #copyPathOf(name: string): string {
    return durablePath(this.root, 'files', name);
  }
}
