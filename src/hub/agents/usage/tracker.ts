import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { Usage } from '../../../api/records/usage.ts';
import { logFault } from '../../../lib/system/log.ts';
import { parseJson } from '../../../lib/text/decode.ts';
import type { Store } from '../../store/store.ts';
import type { HostedAgent } from '../hosted-agent.ts';
import type { ResponseUsage, UsageFormat } from '../runtimes/runtime.ts';
import { type Bookmark, readNewLines } from './new-lines.ts';

const SELECT_CONVERSATIONS = `
  SELECT conversations.id, file, started_at AS startedAt
  FROM conversations JOIN launches ON launches.id = launch WHERE launch = ?`;

// A CLI may record one response several times, with growing counts, so the largest is kept.
const UPSERT_USAGE = `
  INSERT INTO usage (id, agent, flow, at, input, cached, output, cost)
  VALUES (@id, @agent, @flow, @at, @input, @cached, @output, @cost)
  ON CONFLICT (id) DO UPDATE SET input = @input, cached = @cached, output = @output, cost = @cost
  WHERE @input + @cached + @output > input + cached + output`;

const SELECT_TOTAL =
  'SELECT total(input) AS input, total(cached) AS cached, total(output) AS output, sum(cost) AS cost FROM usage';
const CONDITIONS = { agent: 'agent = ?', flow: 'flow = ?', since: 'at >= ?' };
const NO_USAGE: Usage = { input: 0, cached: 0, output: 0, cost: null };

/** Counts the tokens and money that the agents have used, from the CLIs' conversation files. */
export class UsageTracker {
  constructor(private readonly store: Store) {}

  /** Stores what the agent has used since the last call, under `flow`, and emits `usage.recorded`. Never rejects. */
  async recordNewUsage(agent: HostedAgent, flow: string | null): Promise<void> {
    const format = agent.runtime?.usage;
    if (!format) return;
    try {
      type Row = { id: string; file: string; startedAt: string };
      for (const { id, file, startedAt } of this.store.all<Row>(SELECT_CONVERSATIONS, agent.launch.id)) {
        for (const path of [file, ...(await recordFilesIn(format.subagentFolder?.(file, id)))]) {
          const { responses, bookmark } = await this.#readNewResponses(path, format);
          // Responses older than the launch came with a resumed or forked conversation, and are not this launch's.
          const sinceLaunch = responses.filter(({ at }) => at >= startedAt);
          if (bookmark) this.#save(path, bookmark, sinceLaunch, { agent: agent.name, flow });
        }
      }
    } catch (error) {
      logFault(error);
    }
  }

  /** `since` is an ISO time. */
  total(filter: { agent?: string; flow?: string; since?: string }): Usage {
    const given = (['agent', 'flow', 'since'] as const).filter((key) => filter[key] !== undefined);
    const where = ['TRUE', ...given.map((key) => CONDITIONS[key])].join(' AND ');
    return this.store.get<Usage>(`${SELECT_TOTAL} WHERE ${where}`, ...given.map((key) => filter[key])) ?? NO_USAGE;
  }

  /** The agents that have used anything since the ISO time `since`. */
  agentsWithUsage(since: string): string[] {
    const sql = 'SELECT DISTINCT agent FROM usage WHERE at >= ? ORDER BY agent';
    return this.store.all<{ agent: string }>(sql, since).map(({ agent }) => agent);
  }

  async #readNewResponses(
    file: string,
    format: UsageFormat,
  ): Promise<{ responses: ResponseUsage[]; bookmark?: Bookmark }> {
    const responses: ResponseUsage[] = [];
    const from = this.store.get<Bookmark>('SELECT inode, position FROM usage_bookmarks WHERE file = ?', file);
    const bookmark = await readNewLines(file, from, (line) => {
      const response = line.includes('tokens"') ? format.usageIn(parseJson(line)) : undefined;
      if (response && response.input + response.cached + response.output > 0) responses.push(response);
    });
    return { responses, bookmark };
  }

  #save(
    file: string,
    { inode, position }: Bookmark,
    responses: ResponseUsage[],
    usedBy: { agent: string; flow: string | null },
  ): void {
    const { store } = this;
    store.transaction(() => {
      store.run(
        'INSERT OR REPLACE INTO usage_bookmarks (file, inode, position) VALUES (?, ?, ?)',
        file,
        inode,
        position,
      );
      const added = responses.filter((response) => store.run(UPSERT_USAGE, { ...response, ...usedBy }).changes > 0);
      if (added.length > 0) store.emit('usage.recorded', { agent: usedBy.agent });
    });
  }
}

async function recordFilesIn(folder: string | undefined): Promise<string[]> {
  if (folder === undefined) return [];
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  return names.filter((name) => name.endsWith('.jsonl')).map((name) => join(folder, name));
}
