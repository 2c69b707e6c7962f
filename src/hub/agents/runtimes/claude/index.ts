import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import * as z from 'zod';
import type { TranscriptEntry } from '../../../../api/records/agents.ts';
import { claudeStyleDecision, claudeStylePermission, parseClaudeStyle } from '../common/claude-style-hooks.ts';
import { withSpawn } from '../common/hook-payload.ts';
import { watchStatusReports } from '../common/status-reports.ts';
import type { LaunchContext } from '../launch-plan.ts';
import type { Envelope, HookEvent, PasteOrKey, Runtime, ScreenReading, ToolDecision } from '../runtime.ts';
import { claudeFailureIn } from './failures.ts';
import { prepareClaude } from './launch.ts';
import { CLAUDE_TOOLS } from './tools.ts';
import { claudeUsage } from './usage.ts';

const MENTION = /(?<=^|\s)@(?:"([^"\n]+)"|(\S+)\b)/g;
const PASTE_TAG = /<pasted_content id="\w+">\n?|\n?<\/pasted_content id="\w+">/g;
const WAKE_UP_PROMPT = /^<task-notification>|^Your \S+ usage limit has reset\./;
const RETRY_LINE = /^\S (.*?)\W*Retrying in .*attempt (\d+)\//i;
const MAX_SMALL_PASTES = 400;
// In a shorter pane, Claude Code marks even a paste with one line break as pasted, so breaks are pressed as keys.
const MIN_ROWS_FOR_BREAKS = 11;
const CTRL_J: PasteOrKey = { key: '\n' };

export const claude: Runtime = {
  program: 'claude',
  npmPackage: '@anthropic-ai/claude-code',
  prepare: prepareClaude,
  watchTerminal: watchStatusReports,
  readScreen,
  canFork: true,
  hooks: {
    parse,
    answerTool,
    answerPermission: claudeStylePermission,
    briefedBySessionHook: false,
    keepsHookAfterInterrupt: false,
    answerIncludesRemarks: false,
  },
  typing: {
    escape: quoteMentions,
    briefingCaveat:
      'In a message, and in the files inlined in it, a tab reaches you as spaces. Read a file before you edit it.',
    splitIntoPastes,
    settleMs: 100,
    submitKey: '\r',
  },
  tools: CLAUDE_TOOLS,
  remarksIn,
  usage: claudeUsage,
  failureIn: claudeFailureIn,
};

function parse(payload: unknown): HookEvent {
  const event = parseClaudeStyle(payload, CLAUDE_TOOLS);
  if (event.type !== 'prompt') return withSpawn(event, payload, /^(Agent|Task)$/, ['description']);
  // The tags around a paste are meant for the model, and would clutter transcripts and diffs.
  return {
    ...event,
    text: event.text.replace(PASTE_TAG, ''),
    continues: WAKE_UP_PROMPT.test(event.text),
    mayWait: true,
  };
}

function readScreen(rows: string[], cursor: number): ScreenReading {
  // Under the input box is the list of conversations, in which a filled circle marks the one shown.
  const isMainHidden = rows
    .slice(rows.findLastIndex((row) => row.startsWith('──')) + 1)
    .some((row) => /^\W*◯ main\b/.test(row));
  if (isMainHidden || /^❯\sMessage @\S+…/.test(rows[cursor] ?? ''))
    return { otherView: 'its pane shows a subagent; choose "main" in the list there, then press ↑' };
  const [, detail, attempt] = rows.map((row) => RETRY_LINE.exec(row)).findLast(Boolean) ?? [];
  if (detail === undefined) return {};
  const cause = /\b429\b|limit/i.test(detail) ? 'limit' : /\b401\b/.test(detail) ? 'login' : 'overload';
  return { retrying: { attempt: Number(attempt), failure: { cause, detail } } };
}

function answerTool(decision: ToolDecision): object | undefined {
  if (decision.outcome === 'denied') return claudeStyleDecision('deny', decision.reason);
  // An explicit allow overrides the user's own permission rules, so it is given only when
  // the user has approved the call.
  return decision.outcome === 'approved' ? claudeStyleDecision('allow', 'Approved in colab.') : undefined;
}

// Claude Code inlines any `@path` that exists, in a code block or outside the repository too.
function quoteMentions(text: string, { cwd, env }: Pick<LaunchContext, 'cwd' | 'env'>): string {
  return text.replace(MENTION, (mention, quoted?: string, bare?: string) => {
    const path = (quoted ?? bare ?? '').replace(/^~(?=\/)/, env.HOME ?? '~');
    const withoutLines = path.replace(/(?<=.)[#:].*/, '');
    return [path, withoutLines].some((candidate) => existsSync(resolve(cwd, candidate))) ? `\`${mention}\`` : mention;
  });
}

// A paste of four lines or 800 characters reaches the model marked as content to distrust.
// That suits the inlined files but not the sender's own words, so the message is pasted in small pieces.
function splitIntoPastes([message, files, closing]: Envelope, rows: number): PasteOrKey[] {
  const pieces = message.match(/[^\n]{1,350}\n?|\n/gu) ?? [];
  const bulk = pieces.splice(MAX_SMALL_PASTES).join('') + files;
  return [...(rows < MIN_ROWS_FOR_BREAKS ? pieces.flatMap(withBreakAsKey) : pieces), bulk, closing].filter(Boolean);
}

function withBreakAsKey(piece: string): PasteOrKey[] {
  return piece.endsWith('\n') ? [piece.slice(0, -1), CTRL_J] : [piece];
}

const assistantRecord = z.object({
  type: z.literal('assistant'),
  timestamp: z.string(),
  isSidechain: z.literal(false).optional(),
  message: z.object({ content: z.array(z.object({ text: z.string().optional() })) }),
});

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = assistantRecord.safeParse(record);
  return (
    data?.message.content.flatMap(({ text }) => (text ? [{ kind: 'remark', at: data.timestamp, text }] : [])) ?? []
  );
}
