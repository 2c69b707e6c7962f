import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import type { TranscriptEntry } from '../../api/model.ts';
import { claudeStyleDecision, claudeStylePermission, parseClaudeStyle } from './hook-payload.ts';
import { prepareClaude } from './launch/claude.ts';
import type { LaunchContext } from './launch/plan.ts';
import type { Envelope, HookEvent, Runtime, Stroke, ToolDecision } from './runtime.ts';
import { watchStatusReports } from './status-reports.ts';
import { claudeCall } from './tools/claude.ts';
import { claudeUsage } from './usage-formats.ts';

const REPORTED = ['SessionStart', 'UserPromptSubmit', 'PostToolUse', 'PostToolUseFailure', 'Stop', 'StopFailure'];
const MENTION = /(?<=^|\s)@(?:"([^"\n]+)"|(\S+)\b)/g;
const PASTE_TAG = /<pasted_content id="\w+">\n?|\n?<\/pasted_content id="\w+">/g;
const MAX_PIECES = 400;
// In a shorter pane, one line break is enough to mark a paste.
const MIN_ROWS_FOR_BREAKS = 11;
const CTRL_J: Stroke = { key: '\n' };

export const claude: Runtime = {
  program: 'claude',
  npmPackage: '@anthropic-ai/claude-code',
  prepare: (launch) => prepareClaude(launch, REPORTED),
  watch: watchStatusReports,
  canFork: true,
  hooks: {
    parse,
    answerTool,
    answerPermission: claudeStylePermission,
    briefsAtSession: false,
    keepsHeldHooks: false,
    answersWithRemarks: false,
  },
  typing: {
    escape: quoteMentions,
    caveat:
      'In a message, and in the files inlined in it, a tab reaches you as spaces. Read a file before you edit it.',
    pastes,
    settleMs: 100,
    submitKey: '\r',
  },
  remarksIn,
  usage: claudeUsage,
};

function parse(payload: unknown): HookEvent {
  const event = parseClaudeStyle(payload, claudeCall);
  // The tags are for its model, and would clutter transcripts and diffs.
  return event.type === 'prompt' ? { ...event, text: event.text.replace(PASTE_TAG, '') } : event;
}

function answerTool(decision: ToolDecision): object | undefined {
  if (decision.outcome === 'denied') return claudeStyleDecision('deny', decision.reason);
  // An explicit allow overrides the user's own permission rules, so only their approval earns one.
  return decision.outcome === 'approved' ? claudeStyleDecision('allow', 'Approved in colab.') : undefined;
}

// Claude Code inlines any `@path` that exists, in a code block or outside the repository too.
function quoteMentions(text: string, { cwd, env }: Pick<LaunchContext, 'cwd' | 'env'>): string {
  return text.replace(MENTION, (mention, quoted?: string, bare?: string) => {
    const path = (quoted ?? bare ?? '').replace(/^~(?=\/)/, env.HOME ?? '~');
    const withoutLines = path.replace(/(?<=.)[#:].*/, '');
    return [path, withoutLines].some((one) => existsSync(resolve(cwd, one))) ? `\`${mention}\`` : mention;
  });
}

// A paste of four lines or 800 characters reaches the model marked as content to distrust.
// That suits the files, but not what the sender wrote.
function pastes([message, files, closing]: Envelope, rows: number): Stroke[] {
  const pieces = message.match(/[^\n]{1,350}\n?|\n/gu) ?? [];
  const bulk = pieces.splice(MAX_PIECES).join('') + files;
  return [...(rows < MIN_ROWS_FOR_BREAKS ? pieces.flatMap(withBreakAsKey) : pieces), bulk, closing].filter(Boolean);
}

function withBreakAsKey(piece: string): Stroke[] {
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
