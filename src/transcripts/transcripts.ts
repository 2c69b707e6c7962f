import { stripVTControlCharacters } from 'node:util';
import { everHosted, launchesOf, type PastLaunch, recordingFile } from '../agents/launches.ts';
import { RUNTIMES } from '../agents/runtimes/index.ts';
import type { HookEvent } from '../agents/runtimes/runtime.ts';
import { ColabError } from '../api/errors.ts';
import type { TranscriptEntry } from '../api/model.ts';
import { replayAsText } from '../panes/replay.ts';
import { now } from '../store/ids.ts';
import type { Store } from '../store/store.ts';
import { didYouMean } from '../text/suggest.ts';
import { readRemarks, tailOf } from './remarks.ts';

const MAX_RESULT_LENGTH = 64 * 1024;
const SUBAGENT = 'subagent:';
const MAIN_FILES = `SELECT file FROM conversations WHERE launch = ? AND id NOT LIKE '${SUBAGENT}%'`;

/**
 * What each agent was asked, did and said. It comes from the hooks, so a redraw cannot repeat
 * anything; an agent without hooks has only its terminal output.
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
    if (event.type === 'after-tool') this.add(launch, 'result', clipped(event.result));
    if (event.type === 'before-tool') {
      const { tool, subject, change } = event.call;
      this.add(launch, 'tool', [subject.startsWith(tool) ? subject : `${tool}: ${subject}`, change ?? ''].join('\n'));
    }
  }

  add(launch: string, kind: TranscriptEntry['kind'], text: string): void {
    if (text.trim() === '') return;
    const sql = 'INSERT INTO transcript (launch, at, kind, text) VALUES (?, ?, ?, ?)';
    this.store.run(sql, launch, now(), kind, stripVTControlCharacters(text).trimEnd());
  }

  /** Notes where the CLI keeps its own record, which has what the agent said between tool calls. */
  noteConversation(launch: string, id: string, file: string): void {
    if (id === '' || file === '') return;
    this.store.run('INSERT OR REPLACE INTO conversations (launch, id, file) VALUES (?, ?, ?)', launch, id, file);
  }

  /** Notes a subagent's own record, so that its tokens are counted. */
  noteSubagent(launch: string, id: string, file: string): void {
    this.noteConversation(launch, `${SUBAGENT}${id}`, file);
  }

  /** Whether the CLI's own record of the agent's last launch holds this text near its end. */
  recordHolds(agent: string, text: string): boolean {
    const launch = launchesOf(this.store, agent).at(-1)?.id;
    const files = this.store.all<{ file: string }>(MAIN_FILES, launch);
    return files.some(({ file }) => tailOf(file).includes(text));
  }

  launchesOf(agent: string): PastLaunch[] {
    const launches = launchesOf(this.store, agent);
    if (launches.length === 0) {
      const help = didYouMean(agent, [...everHosted(this.store), 'chat']) || ' Give an agent\'s name, or "chat".';
      throw new ColabError(`No agent called "${agent}" has run here.${help}`);
    }
    return launches;
  }

  async read(agent: string): Promise<TranscriptEntry[]> {
    const entries: TranscriptEntry[][] = [];
    const launches = this.launchesOf(agent);
    for (const [index, launch] of launches.entries())
      entries.push(await this.#readLaunch(launch, launches[index + 1]?.startedAt));
    return entries.flat();
  }

  async #readLaunch({ id, runtime: runtimeName, startedAt }: PastLaunch, nextStart = '~'): Promise<TranscriptEntry[]> {
    const runtime = RUNTIMES[runtimeName];
    const heard = this.store.all<TranscriptEntry>(
      'SELECT kind, at, text FROM transcript WHERE launch = ? ORDER BY seq',
      id,
    );
    if (!runtime || heard.length === 0) {
      const text = await replayAsText(recordingFile(this.root, id));
      return text === '' ? [] : [{ kind: 'screen', at: startedAt, text }];
    }
    const files = this.store.all<{ file: string }>(MAIN_FILES, id);
    const said = (await Promise.all(files.map(({ file }) => readRemarks(file, runtime)))).flat();
    const answers = heard.filter(({ kind }) => kind === 'answer');
    // A resumed conversation has one file for several launches.
    const remarks = said.filter(
      ({ at, text }) => at >= startedAt && at < nextStart && !answers.some((answer) => answer.text.includes(text)),
    );
    return [...heard, ...remarks].sort((a, b) => a.at.localeCompare(b.at));
  }
}

function clipped(text: string): string {
  if (text.length <= MAX_RESULT_LENGTH) return text;
  return `${text.slice(0, MAX_RESULT_LENGTH)}\n[${text.length - MAX_RESULT_LENGTH} more characters were not kept.]`;
}
