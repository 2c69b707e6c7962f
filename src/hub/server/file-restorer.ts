import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hubFolderOf } from '../../api/location/hub-folder.ts';
import { type HubLock, lockFiles } from '../../api/location/hub-lock.ts';
import { backupsFolder, sessionPath, worktreesFolder } from '../../api/location/paths.ts';
import { recordSockets, removeSocketRecords } from '../../api/location/recorded-sockets.ts';
import { describeStoreError } from '../../api/location/store-errors.ts';
import { messageOf } from '../../lib/errors.ts';
import { inodeOf, tryOrUndefined } from '../../lib/system/disk.ts';
import { logFault, logFaultsTo } from '../../lib/system/log.ts';
import { scaffoldSession } from '../../settings/files/scaffold.ts';
import { AutomaticBackups } from '../health/store-protection/automatic-backups.ts';
import { describeRescue, type Rescue } from '../health/store-protection/describe-rescue.ts';
import { hardLinkStore } from '../health/store-protection/hard-links.ts';
import { StoreRescuer } from '../health/store-protection/store-rescuer.ts';
import type { Lifetime } from './lifetime.ts';
import type { Services } from './services.ts';
import type { Sockets } from './sockets.ts';

const CHECK_INTERVAL_MS = 500;

/**
 * Puts back what is deleted under a running hub: its sockets, `session/` with the lock and the other files, and the
 * store.
 */
export class FileRestorer {
  readonly #repositoryIdentity: string | undefined;
  readonly #rescuer: StoreRescuer;
  readonly #backups: AutomaticBackups;
  #timer: NodeJS.Timeout | undefined;
  #sessionFiles = '';
  #hadMissingFiles = false;
  #lastFault = '';

  constructor(
    private readonly services: Services,
    private readonly parts: { lock: HubLock; sockets: Sockets; lifetime: Lifetime },
  ) {
    const { root, store, warnings } = services;
    this.#repositoryIdentity = inodeOf(hubFolderOf(root));
    const onRescue = (rescue: Rescue): void => {
      warnings.add(describeRescue(root, rescue));
      this.restore();
    };
    this.#rescuer = new StoreRescuer({ root, store, isRepositoryInPlace: () => this.isRepositoryInPlace, onRescue });
    this.#backups = new AutomaticBackups(root, store);
  }

  /** Whether the repository is still where the hub started. If not, nothing may be written there. */
  get isRepositoryInPlace(): boolean {
    return inodeOf(hubFolderOf(this.services.root)) === this.#repositoryIdentity;
  }

  /**
   * Whether the repository is deleted, or another has its path. If it has only moved, a command run there stops the
   * hub.
   */
  get isRepositoryGone(): boolean {
    return (
      !this.isRepositoryInPlace &&
      (existsSync(hubFolderOf(this.services.root)) || tryOrUndefined(() => statSync('.').nlink) === 0)
    );
  }

  async start(): Promise<void> {
    await this.#listen();
    this.#sessionFiles = this.#identifySessionFiles();
    this.restore();
    this.#timer = setInterval(() => this.#check().catch((error) => this.#logOnce(error)), CHECK_INTERVAL_MS);
  }

  restore(): void {
    if (!this.isRepositoryInPlace) return;
    try {
      if (this.#identifySessionFiles() !== this.#sessionFiles) this.#restoreSessionFolder();
      this.#rescuer.rescueIfNeeded();
      this.checkUserFiles();
    } catch (error) {
      this.#logOnce(error);
    }
  }

  stopChecking(): void {
    clearInterval(this.#timer);
  }

  /** Closes the store, after its last backup. */
  async close(): Promise<void> {
    this.restore();
    if (this.isRepositoryInPlace) await this.#backups.makeBeforeExit(this.parts.lifetime.endedUnused).catch(logFault);
    if (this.isRepositoryInPlace) removeSocketRecords(this.services.root);
    this.#rescuer.close();
  }

  async #check(): Promise<void> {
    if (this.isRepositoryGone) return this.parts.lifetime.stop();
    const hasMissingFiles = this.#identifySessionFiles() !== this.#sessionFiles || this.#rescuer.needsRescue;
    // Files are restored only at the second check, since an `rm -rf` that is still running would fail on them.
    if (!hasMissingFiles || this.#hadMissingFiles) this.restore();
    this.#hadMissingFiles = hasMissingFiles;
    await this.#listen();
    if (hasMissingFiles || !this.isRepositoryInPlace) return;
    this.#backups.makeIfDue().catch((error) => this.#reportFailedBackup(error));
  }

  async #listen(): Promise<void> {
    const { sockets } = this.parts;
    const [before] = sockets.paths;
    await sockets.listen();
    if (sockets.paths[0] !== before && this.isRepositoryInPlace) recordSockets(this.services.root, sockets.paths);
  }

  #restoreSessionFolder(): void {
    const { root } = this.services;
    scaffoldSession(root);
    if (!this.parts.lock.renew()) throw new Error('Another process has taken the lock of this hub.');
    recordSockets(root, this.parts.sockets.paths);
    logFaultsTo(sessionPath(root, 'hub.log'));
    mkdirSync(sessionPath(root, 'recordings'), { recursive: true, mode: 0o700 });
    // `git clean` leaves the agents' worktrees, but not the `.gitignore` that hides them.
    tryOrUndefined(() => writeFileSync(join(worktreesFolder(root), '.gitignore'), '*\n', { flag: 'wx' }));
    if (!this.#rescuer.needsRescue) hardLinkStore(root);
    this.#sessionFiles = this.#identifySessionFiles();
  }

  #identifySessionFiles(): string {
    const { root } = this.services;
    const inSession = ['.gitignore', 'socket', 'hub.log', 'recordings'].map((name) => sessionPath(root, name));
    return [...inSession, ...lockFiles(root)].map(inodeOf).join();
  }

  checkUserFiles(): void {
    const { userFiles, warnings } = this.services;
    const found = userFiles.refreshCopies();
    for (const name of found.back) warnings.withdraw((text) => text.startsWith(name));
    for (const text of found.warnings) warnings.add(text);
  }

  #reportFailedBackup(error: unknown): void {
    const { root, warnings } = this.services;
    const text = `The automatic backup to ${backupsFolder(root)} failed. ${describeStoreError(error)}`;
    this.#logOnce(error);
    tryOrUndefined(() => warnings.recent().includes(text) || warnings.add(text));
  }

  #logOnce(error: unknown): void {
    if (messageOf(error) !== this.#lastFault) logFault(error);
    this.#lastFault = messageOf(error);
  }
}
