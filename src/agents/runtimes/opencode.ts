import type { IBuffer } from '@xterm/headless';
import { z } from 'zod';
import type { TranscriptEntry } from '../../api/model.ts';
import { claudeStyleDecision, parseClaudeStyle } from './hook-payload.ts';
import { prepareOpencode } from './launch/opencode.ts';
import type { HookEvent, Runtime } from './runtime.ts';
import { opencodeCall } from './tools/opencode.ts';
import { opencodeUsage } from './usage-formats.ts';

// The kitty protocol's Esc. Two plain ones in a row are read as Alt+Esc.
const ESCAPE = '\x1b[27u';

export const opencode: Runtime = {
  program: 'opencode',
  npmPackage: 'opencode-ai',
  prepare: prepareOpencode,
  canFork: true,
  showsConversation,
  interruptKeys: ESCAPE + ESCAPE,
  hooks: {
    parse,
    answerTool: (decision) =>
      decision.outcome === 'denied' ? claudeStyleDecision('deny', decision.reason) : undefined,
    briefsAtSession: false,
    keepsHeldHooks: false,
    answersWithRemarks: false,
  },
  typing: { escape: (text) => text, pastes: (envelope) => [envelope.join('')], settleMs: 100, submitKey: '\r' },
  remarksIn,
  usage: opencodeUsage,
};

// A prompt typed on its home screen would start a new conversation. Only there does the box have a placeholder.
function showsConversation(buffer: IBuffer): boolean {
  const { baseY, cursorX, cursorY } = buffer;
  return buffer.getLine(baseY + cursorY)?.translateToString(false, cursorX, cursorX + 3) === '   ';
}

const statusPayload = z.object({
  hook_event_name: z.literal('Status'),
  status: z.enum(['idle', 'working', 'blocked']),
});

function parse(payload: unknown): HookEvent {
  const { data } = statusPayload.safeParse(payload);
  return data ? { type: 'status', signal: data.status } : parseClaudeStyle(payload, opencodeCall);
}

const remarkRecord = z.object({ timestamp: z.string(), text: z.string() });

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = remarkRecord.safeParse(record);
  return data ? [{ kind: 'remark', at: data.timestamp, text: data.text }] : [];
}
