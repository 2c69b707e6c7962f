import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { MemoryEntry } from '../../../api/records/memory.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import type { Reading } from '../../../lib/text/decode.ts';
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

// The briefing is paid for on each turn.
const BRIEFING_LIMIT = 12_000;
// Claude Code cuts a hook's context at 10,000 characters, which the news shares with mail.
const NEWS_LIMIT = 2000;
// Several times the agents that a hub can host. One that is forgotten is only told everything again.
const MAX_LAUNCHES = 200;

/** The files are the only record, and are read afresh each time, so an edit by hand counts like any other. */
export class Memory extends EventEmitter<{ problem: [notice: string] }> {
  /** By launch, the least recently heard from first: the text of each source as it knows it. */
  readonly #known = new Map<string, string[]>();
  /** By path: what the chat was last told of each file. */
  readonly #reported = new Map<string, string | undefined>();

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

  /** The rules, memory and scratchpad for a new launch's briefing; from here on that launch is told only of changes. */
  briefingFor(launch: { id: string }): string {
    // An agent must not start without its rules, but can without the rest.
    const readings = BRIEFING_FILES.map((source) =>
      source.path === RULES_FILE ? this.#read(source) : this.#tryToRead(source),
    );
    this.#remember(launch.id, readings);
    const parts = BRIEFING_FILES.map((source, index) => {
      const { text = '', assumed } = readings[index] ?? {};
      return {
        ...this.#locate(source),
        heading: `${source.heading}${assumed ? ` (read as ${assumed.name})` : ''}:`,
        text,
      };
    });
    return fitSections(parts, BRIEFING_LIMIT);
  }

  /** For a prompt hook's context: what this launch has not yet been told. Never throws. */
  takeChangesFor(launch: { id: string }): string {
    const known = this.#known.get(launch.id) ?? [];
    const readings = BRIEFING_FILES.map((source, index) => this.#tryToRead(source, known[index]));
    this.#remember(launch.id, readings);
    const parts = BRIEFING_FILES.map((source, index) => {
      const { text = '', assumed } = readings[index] ?? {};
      return {
        ...this.#locate(source),
        heading: `[colab] ${source.path} changed (+ added, - removed${assumed ? `; read as ${assumed.name}` : ''}):`,
        text: changedLines(known[index] ?? '', text),
      };
    });
    return fitSections(parts, NEWS_LIMIT);
  }

  recordDecision(by: string, { id, title, decision, rationale }: ParsedInputOf<'memory.decide'>): MemoryEntry {
    const fields = { Decision: decision ? [decision] : [], Rationale: rationale ? [rationale] : [] };
    return this.#write(by, MEMORY_FILE, { id: id ?? nextDecisionId(this.#textOf(MEMORY_FILE)), title, fields });
  }

  openTopic(by: string, { id, title, positions }: ParsedInputOf<'memory.topic'>): MemoryEntry {
    return this.#write(by, SCRATCHPAD_FILE, { id, title, fields: { Status: ['open'], Position: positions } });
  }

  resolveTopic(by: string, { topic, decision }: ParsedInputOf<'memory.resolve'>): MemoryEntry {
    this.#require(SCRATCHPAD_FILE, topic, '/topic');
    this.#require(MEMORY_FILE, decision, '/decision');
    return this.#write(by, SCRATCHPAD_FILE, { id: topic, fields: { Status: [`resolved by ${decision}`] } });
  }

  #textOf(file: MemoryFile): string {
    return readVerbatim(this.files.folderOf(file.path), file);
  }

  #require(file: MemoryFile, id: string, command: string): void {
    if (hasEntry(this.#textOf(file), id)) return;
    throw new ColabError(`${file.path} has no heading for ${id}. Add it first with ${command}.`);
  }

  #write(agent: string, file: MemoryFile, entry: Entry): MemoryEntry {
    let updated = false;
    this.files.restoreIfMissing(file.path);
    rewriteFile(this.files.folderOf(file.path), file, (text) => {
      updated = hasEntry(text, entry.id);
      return withEntry(text, entry);
    });
    this.store.emit('memory.changed', { file: file.path, entry: entry.id, agent });
    return { id: entry.id, file: file.path, updated };
  }

  #read(source: BriefingFile): Reading {
    const reading = source.read(this.files.folderOf(source.path));
    this.#reportOnce(source, encodingWarnings(source.path, reading.assumed)[0]);
    return reading;
  }

  /** A file that cannot be read just now has not been emptied. */
  #tryToRead(source: BriefingFile, known?: string): Reading {
    try {
      return this.#read(source);
    } catch (error) {
      this.#reportOnce(source, `${messageOf(error)} Until then, what it says does not reach the agents.`);
      return { text: known ?? `(Not loaded: ${messageOf(error)})` };
    }
  }

  #reportOnce({ path }: BriefingFile, notice: string | undefined): void {
    if (notice && notice !== this.#reported.get(path)) this.emit('problem', notice);
    this.#reported.set(path, notice);
  }

  /** By its whole path, since an agent in a worktree has another copy. */
  #locate(source: BriefingFile): BriefingFile {
    return { ...source, path: join(folderOfFile(this.root, source.path), source.path) };
  }

  #remember(launch: string, readings: Reading[]): void {
    this.#known.delete(launch);
    this.#known.set(
      launch,
      readings.map(({ text }) => text),
    );
    const [oldest] = this.#known.keys();
    if (oldest && this.#known.size > MAX_LAUNCHES) this.#known.delete(oldest);
  }
}
