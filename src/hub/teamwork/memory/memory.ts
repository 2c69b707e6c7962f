import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { MemoryEntry } from '../../../api/records/memory.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import type { DecodedText } from '../../../lib/text/decode.ts';
import { folderOfFile } from '../../../settings/files/locate.ts';
import { RULES_FILE } from '../../../settings/paths.ts';
import { encodingWarnings } from '../../../settings/read-write.ts';
import type { UserFiles } from '../../../settings/user-files.ts';
import type { Store } from '../../store/store.ts';
import { BRIEFING_FILES, type BriefingFile } from './briefing-files.ts';
import { changedLines } from './changed-lines.ts';
import { type Entry, hasEntry, nextDecisionId, withEntry } from './entries.ts';
import { MEMORY_FILE, type MemoryFile, readVerbatim, rewriteFile, SCRATCHPAD_FILE } from './files.ts';
import { fitSections } from './fit-sections.ts';

// The briefing costs tokens on every turn.
const MAX_BRIEFING_LENGTH = 12_000;
// Claude Code cuts a hook's context at 10,000 characters, which the changes share with mail.
const MAX_CHANGES_LENGTH = 2000;
// Several times as many agents as a hub can host. A launch that is forgotten is just sent everything again.
const MAX_LAUNCHES = 200;

/**
 * The project's rules, decisions and open topics: records entries, and keeps each agent up to date. The files are the
 * only record and are read afresh each time, so an edit by hand counts like any other.
 */
export class Memory extends EventEmitter<{ problem: [notice: string] }> {
  /** The text of each briefing file as each launch was last sent it. The least recently active launch comes first. */
  readonly #textsByLaunch = new Map<string, string[]>();
  /** The problem last reported in the chat for each file. */
  readonly #lastProblemByPath = new Map<string, string | undefined>();

  constructor(
    private readonly root: string,
    private readonly store: Store,
    private readonly files: Pick<UserFiles, 'folderOf' | 'restoreIfMissing'> = {
      folderOf: () => root,
      restoreIfMissing: () => {},
    },
  ) {
    super();
  }

  /** The rules, memory and scratchpad for a new launch's briefing. After this, that launch is sent only the changes. */
  briefingFor(launch: { id: string }): string {
    // An agent must not start without its rules, but can without the rest.
    const readings = BRIEFING_FILES.map((file) =>
      file.path === RULES_FILE ? this.#read(file) : this.#tryToRead(file),
    );
    this.#noteSentTo(launch.id, readings);
    const sections = BRIEFING_FILES.map((file, index) => {
      const { text = '', assumed } = readings[index] ?? {};
      return {
        ...this.#withAbsolutePath(file),
        heading: `${file.heading}${assumed ? ` (read as ${assumed.name})` : ''}:`,
        text,
      };
    });
    return fitSections(sections, MAX_BRIEFING_LENGTH);
  }

  /** The changes that this launch has not been sent yet, for a prompt hook's context. Never throws. */
  takeChangesFor(launch: { id: string }): string {
    const known = this.#textsByLaunch.get(launch.id) ?? [];
    const readings = BRIEFING_FILES.map((file, index) => this.#tryToRead(file, known[index]));
    this.#noteSentTo(launch.id, readings);
    const sections = BRIEFING_FILES.map((file, index) => {
      const { text = '', assumed } = readings[index] ?? {};
      return {
        ...this.#withAbsolutePath(file),
        heading: `[colab] ${file.path} changed (+ added, - removed${assumed ? `; read as ${assumed.name}` : ''}):`,
        text: changedLines(known[index] ?? '', text),
      };
    });
    return fitSections(sections, MAX_CHANGES_LENGTH);
  }

  recordDecision(by: string, { id, title, decision, rationale }: ParsedInputOf<'memory.decide'>): MemoryEntry {
    const fields = { Decision: decision ? [decision] : [], Rationale: rationale ? [rationale] : [] };
    return this.#writeEntry(by, MEMORY_FILE, { id: id ?? nextDecisionId(this.#textOf(MEMORY_FILE)), title, fields });
  }

  openTopic(by: string, { id, title, positions }: ParsedInputOf<'memory.topic'>): MemoryEntry {
    return this.#writeEntry(by, SCRATCHPAD_FILE, { id, title, fields: { Status: ['open'], Position: positions } });
  }

  resolveTopic(by: string, { topic, decision }: ParsedInputOf<'memory.resolve'>): MemoryEntry {
    this.#requireEntry(SCRATCHPAD_FILE, topic, '/topic');
    this.#requireEntry(MEMORY_FILE, decision, '/decision');
    return this.#writeEntry(by, SCRATCHPAD_FILE, { id: topic, fields: { Status: [`resolved by ${decision}`] } });
  }

  #textOf(file: MemoryFile): string {
    return readVerbatim(this.files.folderOf(file.path), file);
  }

  #requireEntry(file: MemoryFile, id: string, command: string): void {
    if (hasEntry(this.#textOf(file), id)) return;
    throw new ColabError(`${file.path} has no heading for ${id}. Add it first with ${command}.`);
  }

  #writeEntry(agent: string, file: MemoryFile, entry: Entry): MemoryEntry {
    let updated = false;
    this.files.restoreIfMissing(file.path);
    rewriteFile(this.files.folderOf(file.path), file, (text) => {
      updated = hasEntry(text, entry.id);
      return withEntry(text, entry);
    });
    this.store.emit('memory.changed', { file: file.path, entry: entry.id, agent });
    return { id: entry.id, file: file.path, updated };
  }

  #read(file: BriefingFile): DecodedText {
    const reading = file.read(this.files.folderOf(file.path));
    this.#reportOnce(file, encodingWarnings(file.path, reading.assumed)[0]);
    return reading;
  }

  /** If the file cannot be read, returns its `known` text, so that agents do not take the file to have been emptied. */
  #tryToRead(file: BriefingFile, known?: string): DecodedText {
    try {
      return this.#read(file);
    } catch (error) {
      this.#reportOnce(file, `${messageOf(error)} Until then, what it says does not reach the agents.`);
      return { text: known ?? `(Not loaded: ${messageOf(error)})` };
    }
  }

  #reportOnce({ path }: BriefingFile, notice: string | undefined): void {
    if (notice && notice !== this.#lastProblemByPath.get(path)) this.emit('problem', notice);
    this.#lastProblemByPath.set(path, notice);
  }

  /** Agents get the absolute path, since an agent in a worktree has another copy at the relative one. */
  #withAbsolutePath(file: BriefingFile): BriefingFile {
    return { ...file, path: join(folderOfFile(this.root, file.path), file.path) };
  }

  #noteSentTo(launch: string, readings: DecodedText[]): void {
    this.#textsByLaunch.delete(launch);
    this.#textsByLaunch.set(
      launch,
      readings.map(({ text }) => text),
    );
    const [oldest] = this.#textsByLaunch.keys();
    if (oldest && this.#textsByLaunch.size > MAX_LAUNCHES) this.#textsByLaunch.delete(oldest);
  }
}
