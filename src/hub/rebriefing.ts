import type { HostedAgent } from '../agents/hosted-agent.ts';
import { type Bookmark, readNewLines } from '../usage/new-lines.ts';

const bookmarks = new WeakMap<HostedAgent, Bookmark>();

/** Whether the CLI has dropped its briefing from the conversation since this was last asked. */
export async function hasLostBriefing(agent: HostedAgent): Promise<boolean> {
  const { runtime, recordFile } = agent;
  const from = bookmarks.get(agent);
  if (!runtime?.dropsBriefing || recordFile === undefined) return false;
  let isLost = false;
  const bookmark = await readNewLines(recordFile, from, (line) => {
    isLost ||= runtime.dropsBriefing?.(line) ?? false;
  }).catch(() => undefined);
  if (bookmark) bookmarks.set(agent, bookmark);
  // What a file holds when it is first read happened before its briefing.
  return isLost && bookmark?.inode === from?.inode;
}
