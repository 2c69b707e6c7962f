import type { IBuffer, Terminal } from '@xterm/headless';
import type { TranscriptEntry } from '../../../api/records/agents.ts';
import type { Usage } from '../../../api/records/usage.ts';
import type { ToolCall } from './common/tool-calls.ts';
import type { ToolTable } from './common/tool-table.ts';
import type { LaunchContext, LaunchPlan } from './launch-plan.ts';
import type { HookSource, ProviderFailure, SubagentSpawn, WorkEvent } from './work-events.ts';

/** All that colab knows about one agent CLI. */
export interface Runtime {
  /** The program's name on PATH, and the npm package that provides it. */
  program: string;
  npmPackage: string;
  /** Injects colab's hooks for one launch, leaving the user's own configuration as it is. */
  prepare(launch: LaunchContext): Promise<LaunchPlan>;
  /** Reports the state that the CLI announces to its terminal. */
  watchTerminal?(terminal: Terminal, report: (event: WorkEvent) => void): void;
  /** What the CLI tells only on its screen. `rows` are the last of it, and `cursor` the index of the cursor's. */
  readScreen?(rows: string[], cursor: number, env: Record<string, string>): ScreenReading;
  canFork?: boolean;
  /** Told that it has lost the focus, it takes the cursor out of its input box, which then cannot be read. */
  needsFocus?: boolean;
  /** What ends a turn, where one Esc does not. */
  interruptKeys?: string;
  /** Whether an earlier conversation is on its screen yet, where the CLI offers an input box before that. */
  showsConversation?(buffer: IBuffer): boolean;
  hooks: HookProtocol;
  typing: TypingRules;
  tools: ToolTable;
  /** What the agent said in one record of the CLI's own conversation file. */
  remarksIn(record: unknown): TranscriptEntry[];
  usage: UsageFormat;
  /** The error that ended a turn, from the records of that turn. */
  failureIn?(records: unknown[]): ProviderFailure | undefined;
  /** A turn's whole answer by the same records, where its hook may bring less. */
  answerIn?(records: unknown[]): string | undefined;
  /** Whether it has dropped the prompt of a failed turn, by the same records. */
  droppedPrompt?(records: unknown[]): boolean;
  /** How a subagent has ended, from its own records, where it may end with no hook. */
  subagentEndIn?(records: unknown[]): WorkEvent | undefined;
  /** Whether this line of its records shows that it has dropped the briefing, where no hook says so. */
  dropsBriefing?(line: string): boolean;
}

export interface ScreenReading {
  /** Its input box does not lead to its conversation. This says what is shown, and how to leave it. */
  otherView?: string;
  /** The key that is sure to leave that view, if there is one. */
  leaveKey?: string;
  /** It is repeating a request that failed. */
  retrying?: { failure: ProviderFailure; attempt: number };
  /** It asks what to do about an outage. `stopKey` ends the turn and changes no setting. */
  outageDialog?: { failure: ProviderFailure; stopKey: string };
}

/** What one answer of the model used. Its `id` is the same wherever the CLI repeats it. */
export interface ResponseUsage extends Usage {
  id: string;
  at: string;
}

export interface UsageFormat {
  usageIn(record: unknown): ResponseUsage | undefined;
  /** Where the subagents of a conversation keep their records. */
  subagentFolder?(file: string, conversation: string): string;
}

export type HookEvent =
  | Exclude<WorkEvent, { type: 'before-tool' | 'after-tool' }>
  | (HookSource &
      (
        | { type: 'session' }
        | { type: 'before-tool'; call: ToolCall; spawn?: SubagentSpawn }
        /** The CLI's own rules want the user's leave for a call. */
        | { type: 'permission'; call: ToolCall }
        | { type: 'after-tool'; call: ToolCall; result: string; failed?: boolean; spawn?: SubagentSpawn }
        | { type: 'other' }
      ));

/** `pass` leaves the call to the CLI's own permission rules; `approved` is the human's word. */
export type ToolDecision = { outcome: 'pass' | 'approved' } | { outcome: 'denied'; reason: string };

export interface HookProtocol {
  /** Throws on a payload that it cannot understand, which denies the call. */
  parse(payload: unknown): HookEvent;
  /** The hook's output; undefined prints nothing. */
  answerTool(decision: ToolDecision): object | undefined;
  /** The same for the CLI's own permission prompt, if a hook can answer it. */
  answerPermission?(decision: ToolDecision): object | undefined;
  /** The CLI is briefed through its session hook, having no flag for it. */
  briefedBySessionHook: boolean;
  /** The CLI leaves a held hook running when its turn is interrupted. */
  keepsHookAfterInterrupt: boolean;
  /** Its answer hook brings all that was said in the turn, not only the last of it. */
  answerIncludesRemarks: boolean;
  /** It can start other conversations in a turn, whose hooks differ from its own only by their session. */
  hasSideConversations?: boolean;
  /** Its answer hook also fires after an error, which it records only as it goes idle. */
  answerHookFiresOnError?: boolean;
}

/** A message as it is typed: these three, one after the other. */
export type Envelope = [message: string, files: string, closing: string];

/** A text to paste, or a key to press. */
export type PasteOrKey = string | { key: string };

export interface TypingRules {
  /** Keeps the CLI from expanding `@path` by its own rules. `origin` is where its paths start from. */
  escape(text: string, origin: Pick<LaunchContext, 'cwd' | 'env'>): string;
  /** Added to the briefing, where typing changes a text in a way that the model must know of. */
  briefingCaveat?: string;
  /** How to cut an envelope into pastes, for a pane of that many rows. */
  splitIntoPastes(envelope: Envelope, rows: number): PasteOrKey[];
  settleMs: number;
  submitKey: string;
}
