import type { HostedAgent } from '../../agents/hosted-agent.ts';
import { type Bookmark, readNewLines } from '../../agents/usage/new-lines.ts';

/** How far the CLI's conversation file has been read. */
interface ReadPosition {
  file: string;
  bookmark?: Bookmark;
}

const readPositions = new WeakMap<HostedAgent, ReadPosition>();

/** Whether the CLI has dropped its briefing since this was last asked, or has moved to a conversation without one. */
export async function hasLostBriefing(agent: HostedAgent): Promise<boolean> {
  const { runtime, conversationFile: file } = agent;
  if (!runtime?.dropsBriefing || file === undefined) return false;
  const before = readPositions.get(agent);
  const from = before?.file === file ? before.bookmark : undefined;
  let isDropped = false;
  const bookmark = await readNewLines(file, from, (line) => {
    isDropped ||= runtime.dropsBriefing?.(line) ?? false;
  }).catch(() => undefined);
  readPositions.set(agent, { file, bookmark: bookmark ?? from });
  // What a file holds when it is first read happened before the briefing.
  return before !== undefined && (before.file !== file || isDropped);
}

/** Notes the conversation that got the briefing at the start. Gemini ignores what later session hooks add. */
export async function noteBriefed(agent: HostedAgent): Promise<void> {
  if (!readPositions.has(agent)) await hasLostBriefing(agent);
}
