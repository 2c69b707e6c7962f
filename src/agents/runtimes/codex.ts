import { z } from 'zod';
import type { TranscriptEntry } from '../../api/model.ts';
import { claudeStyleDecision, claudeStylePermission, parseClaudeStyle } from './hook-payload.ts';
import { prepareCodex } from './launch/codex.ts';
import type { Runtime } from './runtime.ts';
import { watchStatusReports } from './status-reports.ts';
import { codexCall } from './tools/codex.ts';
import { codexUsage } from './usage-formats.ts';

const REPORTED = ['SessionStart', 'UserPromptSubmit', 'PostToolUse', 'Stop'];

export const codex: Runtime = {
  program: 'codex',
  npmPackage: '@openai/codex',
  prepare: (launch) => prepareCodex(launch, REPORTED),
  watch: watchStatusReports,
  canFork: true,
  hooks: {
    parse: (payload) => parseClaudeStyle(payload, codexCall),
    answerTool: (decision) =>
      decision.outcome === 'denied' ? claudeStyleDecision('deny', decision.reason) : undefined,
    answerPermission: claudeStylePermission,
    // Its flag for instructions would replace the user's own.
    briefsAtSession: true,
    keepsHeldHooks: false,
    answersWithRemarks: false,
  },
  // Should a turn have just begun, Tab queues the text where Enter would interrupt.
  typing: { escape: (text) => text, pastes: (envelope) => [envelope.join('')], settleMs: 100, submitKey: '\t' },
  remarksIn,
  usage: codexUsage,
};

const assistantRecord = z.object({
  type: z.literal('response_item'),
  timestamp: z.string(),
  payload: z.object({ role: z.literal('assistant'), content: z.array(z.object({ text: z.string() })) }),
});

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = assistantRecord.safeParse(record);
  return data?.payload.content.map(({ text }) => ({ kind: 'remark', at: data.timestamp, text })) ?? [];
}
