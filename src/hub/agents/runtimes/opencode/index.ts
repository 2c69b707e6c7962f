import type { IBuffer } from '@xterm/headless';
import * as z from 'zod';
import type { TranscriptEntry } from '../../../../api/records/agents.ts';
import { claudeStyleDecision, parseClaudeStyle } from '../common/claude-style-hooks.ts';
import type { HookEvent, Runtime, ScreenReading } from '../runtime.ts';
import { opencodeError, opencodeFailure, opencodeRetry, opencodeRetryFailure } from './failures.ts';
import { prepareOpencode } from './launch.ts';
import { OPENCODE_TOOLS } from './tools.ts';
import { opencodeUsage } from './usage.ts';

// The kitty protocol's Esc. Two plain Esc bytes in a row are read as Alt+Esc.
const ESCAPE = '\x1b[27u';
const SUBAGENT_FOOTER = /^\s*┃.*\bParent\b.*\bPrev\b.*\bNext\b/;
const FOOTER_ROWS = 3;

export const opencode: Runtime = {
  program: 'opencode',
  npmPackage: 'opencode-ai',
  prepare: prepareOpencode,
  readScreen,
  canFork: true,
  showsConversation,
  interruptKeys: ESCAPE + ESCAPE,
  hooks: {
    parse,
    answerTool: (decision) =>
      decision.outcome === 'denied' ? claudeStyleDecision('deny', decision.reason) : undefined,
    briefedBySessionHook: false,
    keepsHookAfterInterrupt: false,
    answerIncludesRemarks: false,
  },
  typing: {
    escape: (text) => text,
    splitIntoPastes: (envelope) => [envelope.join('')],
    settleMs: 100,
    submitKey: '\r',
  },
  tools: OPENCODE_TOOLS,
  remarksIn,
  usage: opencodeUsage,
};

// A prompt typed on OpenCode's home screen would start a new conversation. Only there does the box have a placeholder.
function showsConversation(buffer: IBuffer): boolean {
  const { baseY, cursorX, cursorY } = buffer;
  return buffer.getLine(baseY + cursorY)?.translateToString(false, cursorX, cursorX + 3) === '   ';
}

// A subagent's view has no input box, and the cursor stays wherever OpenCode last drew.
function readScreen(rows: string[]): ScreenReading {
  const lastRows = rows.filter((row) => /[^\s┃]/.test(row)).slice(-FOOTER_ROWS);
  const isInSubagent = !lastRows.some((row) => row.includes('╹')) && lastRows.some((row) => SUBAGENT_FOOTER.test(row));
  return isInSubagent ? { otherView: 'its pane shows a subagent; press ↑ there to go back', leaveKey: '\x1b[A' } : {};
}

/** What colab's plugin reports beyond the fields of Claude Code's hooks. */
const pluginPayload = z.discriminatedUnion('hook_event_name', [
  z.object({ hook_event_name: z.literal('Status'), status: z.enum(['idle', 'working', 'blocked']) }),
  z.object({ hook_event_name: z.literal('Retry'), retry: opencodeRetry.optional() }),
  z.object({ hook_event_name: z.literal('StopFailure'), error: opencodeError }),
  z.object({ hook_event_name: z.literal('SubagentStart'), agent_id: z.string(), description: z.string() }),
  z.object({ hook_event_name: z.literal('UserPromptSubmit'), prompt: z.string(), synthetic: z.boolean() }),
]);

function parse(payload: unknown): HookEvent {
  const event = parseClaudeStyle(payload, OPENCODE_TOOLS);
  const { data } = pluginPayload.safeParse(payload);
  const source = { turn: event.turn, subagent: event.subagent };
  switch (data?.hook_event_name) {
    case 'Status':
      return { type: 'status', signal: data.status };
    case 'Retry':
      return { type: 'retrying', failure: data.retry && opencodeRetryFailure(data.retry) };
    case 'StopFailure':
      return { ...source, type: 'turn-failed', failure: opencodeFailure(data.error) };
    case 'SubagentStart':
      return { ...source, type: 'subagent-started', id: data.agent_id, description: data.description };
    case 'UserPromptSubmit':
      return { ...source, type: 'prompt', text: data.prompt, continues: data.synthetic };
    default:
      return event;
  }
}

const remarkRecord = z.object({ timestamp: z.string(), text: z.string() });

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = remarkRecord.safeParse(record);
  return data ? [{ kind: 'remark', at: data.timestamp, text: data.text }] : [];
}
