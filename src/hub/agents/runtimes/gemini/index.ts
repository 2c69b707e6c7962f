import type { IBuffer, Terminal } from '@xterm/headless';
import * as z from 'zod';
import type { TranscriptEntry } from '../../../../api/records/agents.ts';
import { hookPayload, resultText, withSpawn } from '../common/hook-payload.ts';
import { readCall } from '../common/tool-table.ts';
import type { HookEvent, Runtime } from '../runtime.ts';
import type { TerminalSignal, WorkEvent } from '../work-events.ts';
import { geminiDroppedPrompt, geminiFailureIn, geminiOutageOnScreen } from './failures.ts';
import { prepareGemini } from './launch.ts';
import { GEMINI_TOOLS } from './tools.ts';
import { geminiUsage } from './usage.ts';

const SIGNAL_BY_TITLE_ICON: Record<string, TerminalSignal> = {
  '◇': 'idle',
  '✦': 'working',
  '⏲': 'working',
  '✋': 'blocked',
};
const NO_RESPONSE = '[no response text]';

export const gemini: Runtime = {
  program: 'gemini',
  npmPackage: '@google/gemini-cli',
  prepare: prepareGemini,
  watchTerminal: watchTitle,
  readScreen: (rows, _, env) => geminiOutageOnScreen(rows, env.TZ),
  showsConversation,
  needsFocus: true,
  hooks: {
    parse: (payload) => withSpawn(parse(payload), payload, /^invoke_agent$/, ['agent_name'], true),
    answerTool: (decision) =>
      decision.outcome === 'denied' ? { decision: 'deny', reason: decision.reason } : undefined,
    briefedBySessionHook: true,
    keepsHookAfterInterrupt: true,
    answerIncludesRemarks: true,
    answerHookFiresOnError: true,
  },
  typing: {
    // Gemini inlines whichever file is most like an `@word`.
    escape: (text) => text.replaceAll('@', '\\@'),
    // Gemini passes the backslash on to the model.
    briefingCaveat:
      'In a message, and in the files inlined in it, each "@" reaches you as "\\@". Read and write it as a plain "@".',
    splitIntoPastes: (envelope) => [envelope.join('')],
    // Gemini reads an Enter that comes too soon after a paste as a line break.
    settleMs: 400,
    submitKey: '\r',
  },
  tools: GEMINI_TOOLS,
  remarksIn,
  usage: geminiUsage,
  failureIn: geminiFailureIn,
  droppedPrompt: geminiDroppedPrompt,
  // Compression rewrites Gemini's history, and fires no session hook.
  dropsBriefing: (line) => line.startsWith('{"$patch"') && line.includes('"removeIds"'),
};

function watchTitle(terminal: Terminal, report: (event: WorkEvent) => void): void {
  terminal.onTitleChange((title) => {
    const signal = SIGNAL_BY_TITLE_ICON[title.charAt(0)];
    if (signal) report({ type: 'status', signal });
  });
}

// On resuming, Gemini shows its input box, then removes the box and any pasted text while the history loads.
function showsConversation(buffer: IBuffer): boolean {
  for (let row = buffer.baseY + buffer.cursorY - 1; row >= 0; row--) {
    if (/^(✦| >) /.test(buffer.getLine(row)?.translateToString() ?? '')) return true;
  }
  return false;
}

function parse(raw: unknown): HookEvent {
  const payload = hookPayload.parse(raw);
  switch (payload.hook_event_name) {
    case 'SessionStart':
      return { type: 'session' };
    case 'BeforeAgent':
      // Each prompt begins a turn, and has no id but its time.
      return { type: 'prompt', text: payload.prompt.replaceAll('\\@', '@'), turn: String(payload.timestamp) };
    case 'BeforeTool':
      return { type: 'before-tool', call: readCall(GEMINI_TOOLS, payload) };
    case 'AfterTool':
      return { type: 'after-tool', call: readCall(GEMINI_TOOLS, payload), result: resultText(payload.tool_response) };
    case 'AfterAgent':
      return { type: 'answer', text: resultText(payload.prompt_response).replace(NO_RESPONSE, '') };
    default:
      return { type: 'other' };
  }
}

const assistantRecord = z.object({ type: z.literal('gemini'), timestamp: z.string(), content: z.unknown() });

function remarksIn(record: unknown): TranscriptEntry[] {
  const { data } = assistantRecord.safeParse(record);
  return typeof data?.content === 'string' ? [{ kind: 'remark', at: data.timestamp, text: data.content }] : [];
}
