import * as z from 'zod';
import type { TranscriptEntry } from '../../../../api/records/agents.ts';
import { claudeStyleDecision, claudeStylePermission, parseClaudeStyle } from '../common/claude-style-hooks.ts';
import { withSpawn } from '../common/hook-payload.ts';
import { watchStatusReports } from '../common/status-reports.ts';
import type { Runtime, ScreenReading } from '../runtime.ts';
import { codexFailureIn, codexHasCompleted, codexSubagentEndIn } from './failures.ts';
import { prepareCodex } from './launch.ts';
import { CODEX_TOOLS } from './tools.ts';
import { codexUsage } from './usage.ts';

const PLAN_TAG = /^<\/?proposed_plan>\n?/gm;
const SUBAGENT_TOOLS = /^(collaboration_*)?(spawn_agent|followup_task)$/;

export const codex: Runtime = {
  program: 'codex',
  npmPackage: '@openai/codex',
  prepare: prepareCodex,
  watchTerminal: watchStatusReports,
  readScreen,
  canFork: true,
  hooks: {
    parse: (payload) =>
      withSpawn(parseClaudeStyle(payload, CODEX_TOOLS), payload, SUBAGENT_TOOLS, ['task_name', 'target']),
    answerTool: (decision) =>
      decision.outcome === 'denied' ? claudeStyleDecision('deny', decision.reason) : undefined,
    answerPermission: claudeStylePermission,
    // Codex's flag for instructions would replace the user's instructions.
    briefedBySessionHook: true,
    keepsHookAfterInterrupt: false,
    answerIncludesRemarks: false,
    hasSideConversations: true,
  },
  // If a turn has just begun, Tab queues the text, whereas Enter would interrupt the turn.
  typing: {
    escape: (text) => text,
    splitIntoPastes: (envelope) => [envelope.join('')],
    settleMs: 100,
    submitKey: '\t',
  },
  tools: CODEX_TOOLS,
  remarksIn,
  usage: codexUsage,
  failureIn: codexFailureIn,
  answerIn,
  subagentEndIn: codexSubagentEndIn,
};

function readScreen(rows: string[], cursor: number): ScreenReading {
  const [box = '', ...footer] = rows.slice(cursor);
  if (/Viewing sub-agent/.test(box) || footer.some((row) => /· `\/root\//.test(row)))
    return { otherView: 'its pane shows a subagent; Alt+← there goes back' };
  if (/Ask a follow-up question/.test(box) || footer.some((row) => /Side (\d+\/\d+ )?from /.test(row)))
    return { otherView: 'its pane shows a side conversation; Ctrl+C there closes it' };
  return {};
}

const assistantRecord = z.object({
  type: z.literal('response_item'),
  timestamp: z.string(),
  payload: z.object({ role: z.literal('assistant'), content: z.array(z.object({ text: z.string() })) }),
});

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = assistantRecord.safeParse(record);
  return data?.payload.content.map(({ text }) => ({ kind: 'remark', at: data.timestamp, text })) ?? [];
}

// Codex's answer hook leaves a plan out of the answer, and a review has no hook.
function answerIn(records: unknown[]): string | undefined {
  const lastRemark = records.flatMap(remarksIn).at(-1)?.text ?? '';
  const plain = lastRemark.replace(PLAN_TAG, '');
  return plain !== lastRemark || codexHasCompleted(records) ? plain.trim() || undefined : undefined;
}
