import { stripVTControlCharacters } from 'node:util';
import type { TranscriptEntry } from '../../../api/records/agents.ts';
import { replayAsText } from '../../../api/terminal/replay.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { now } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import { everHostedNames, launchesOf, type PastLaunch, recordingFile } from '../launch/history.ts';
import { RUNTIMES } from '../runtimes/index.ts';
import type { HookEvent } from '../runtimes/runtime.ts';
import { readRemarks, tailOf } from './remarks.ts';
import { clipToolText, makeRoomForToolText } from './tool-text.ts';

const SUBAGENT_PREFIX = 'subagent:';
const SELECT_MAIN_FILES = `SELECT file FROM conversations WHERE launch = ? AND id NOT LIKE '${SUBAGENT_PREFIX}%'`;

export interface TranscriptPosition {
  launch: string;
  seq: number;
  at: string;
}

type RangeBound = Omit<TranscriptPosition, 'launch'>;

/**
 * What each agent was asked, did and said. The entries come from the hooks, so a redraw of the
 * screen cannot repeat any. An agent without hooks has only its terminal output.
 */
export class Transcripts {
  constructor(
    private readonly root: string,
    private readonly store: Store,
  ) {}

  record(launch: string, event: HookEvent): void {
    const isMain = event.subagent === undefined;
    if (isMain && (event.type === 'prompt' || event.type === 'answer')) this.add(launch, event.type, event.text);
    if (event.type === 'turn-failed') this.add(launch, 'notice', event.failure.detail);
    if (event.type === 'interrupted') this.add(launch, 'notice', 'interrupted');
    if (event.type === 'after-tool') this.add(launch, 'result', event.result);
    if (event.type === 'before-tool') {
      const { tool, subject, change } = event.call;
      this.add(launch, 'tool', [subject.startsWith(tool) ? subject : `${tool}: ${subject}`, change ?? ''].join('\n'));
    }
  }

  add(launch: string, kind: TranscriptEntry['kind'], text: string): void {
    if (text.trim() === '') return;
    const sql = 'INSERT INTO transcript (launch, at, kind, text) VALUES (?, ?, ?, ?)';
    const isToolText = kind === 'tool' || kind === 'result';
    const kept = stripVTControlCharacters(isToolText ? clipToolText(text) : text).trimEnd();
    this.store.transaction(() => {
      const { lastInsertRowid } = this.store.run(sql, launch, now(), kind, kept);
      if (isToolText) makeRoomForToolText(this.store, Number(lastInsertRowid), kept);
    });
  }

  /** Stores the path of the CLI's conversation file, which holds what the agent said between tool calls. */
  noteConversationFile(launch: string, id: string, file: string): void {
    if (id === '' || file === '') return;
    this.store.run('INSERT OR REPLACE INTO conversations (launch, id, file) VALUES (?, ?, ?)', launch, id, file);
  }

  /** Stores the path of a subagent's conversation file, so that the subagent's tokens are counted. */
  noteSubagentFile(launch: string, id: string, file: string): void {
    this.noteConversationFile(launch, `${SUBAGENT_PREFIX}${id}`, file);
  }

  /** Whether a conversation file of the agent's last launch holds this text near its end. */
  conversationFileContains(agent: string, text: string): boolean {
    const launch = launchesOf(this.store, agent).at(-1)?.id;
    const files = this.store.all<{ file: string }>(SELECT_MAIN_FILES, launch);
    return files.some(({ file }) => tailOf(file).includes(text));
  }

  launchesOf(agent: string): PastLaunch[] {
    const launches = launchesOf(this.store, agent);
    if (launches.length === 0) {
      const help = didYouMean(agent, [...everHostedNames(this.store), 'chat']) || ' Give an agent\'s name, or "chat".';
      throw new ColabError(`No agent called "${agent}" has run here.${help}`);
    }
    return launches;
  }

  /** Where each of the agent's prompts is, oldest first. No text is read. */
  promptsOf(agent: string): TranscriptPosition[] {
    const sql = "SELECT launch, seq, at FROM transcript WHERE launch = ? AND kind = 'prompt' ORDER BY seq";
    return this.launchesOf(agent).flatMap(({ id }) => this.store.all<TranscriptPosition>(sql, id));
  }

  textAt({ seq }: TranscriptPosition): string {
    return this.store.get<{ text: string }>('SELECT text FROM transcript WHERE seq = ?', seq)?.text ?? '';
  }

  /** The entries from `start` up to just before `end`; by default all. */
  async read(agent: string, start?: TranscriptPosition, end?: TranscriptPosition): Promise<TranscriptEntry[]> {
    const entries: TranscriptEntry[][] = [];
    const launches = this.launchesOf(agent);
    const first = launches.findIndex(({ id }) => id === start?.launch);
    for (const [index, launch] of launches.entries()) {
      if (index < first) continue;
      const isLast = launch.id === end?.launch;
      const from = start && index === first ? start : { seq: 0, at: launch.startedAt };
      const to = isLast ? end : { seq: Number.MAX_SAFE_INTEGER, at: launches[index + 1]?.startedAt ?? '~' };
      entries.push(await this.#readLaunch(launch, from, to));
      if (isLast) break;
    }
    return entries.flat();
  }

  async #readLaunch(
    { id, runtime: runtimeName, startedAt }: PastLaunch,
    from: RangeBound,
    to: RangeBound,
  ): Promise<TranscriptEntry[]> {
    const runtime = RUNTIMES[runtimeName];
    if (!runtime || !this.store.get('SELECT 1 FROM transcript WHERE launch = ?', id)) {
      const text = await replayAsText(recordingFile(this.root, id));
      return text === '' ? [] : [{ kind: 'screen', at: startedAt, text }];
    }
    const sql = 'SELECT kind, at, text FROM transcript WHERE launch = ? AND seq >= ? AND seq < ? ORDER BY seq';
    const fromHooks = this.store.all<TranscriptEntry>(sql, id, from.seq, to.seq);
    const files = this.store.all<{ file: string }>(SELECT_MAIN_FILES, id);
    const fromFiles = (await Promise.all(files.map(({ file }) => readRemarks(file, runtime)))).flat();
    const answers = fromHooks.filter(({ kind }) => kind === 'answer');
    // A resumed conversation has one file for several launches.
    const remarks = fromFiles.filter(
      ({ at, text }) => at >= from.at && at < to.at && !answers.some((answer) => answer.text.includes(text)),
    );
    return [...fromHooks, ...remarks].sort((a, b) => a.at.localeCompare(b.at));
  }
}
