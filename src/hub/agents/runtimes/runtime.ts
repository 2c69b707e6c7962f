import type { IBuffer, Terminal } from '@xterm/headless';
import type { TranscriptEntry } from '../../../api/records/agents.ts';
import type { Usage } from '../../../api/records/usage.ts';
import type { ToolCall } from './common/tool-calls.ts';
import type { ToolTable } from './common/tool-table.ts';
import type { LaunchContext, LaunchPlan } from './launch-plan.ts';
import type { HookSource, ProviderFailure, SubagentSpawn, WorkEvent } from './work-events.ts';

/** The adapter for one agent CLI: all that colab knows about that CLI. Each is in the folder of its name. */
export interface Runtime {
  /** The program's name on PATH, and the npm package that provides it. */
  program: string;
  npmPackage: string;
  /** Injects colab's hooks for one launch, leaving the user's own configuration as it is. */
  prepare(launch: LaunchContext): Promise<LaunchPlan>;
  /** Reports the state that the CLI announces to its terminal. */
  watchTerminal?(terminal: Terminal, report: (event: WorkEvent) => void): void;
  /**
   * Reads what the CLI shows only on its screen.
   * `rows` are the screen's last rows, and `cursor` indexes the cursor's row.
   */
  readScreen?(rows: string[], cursor: number, env: Record<string, string>): ScreenReading;
  /** Whether the CLI can start from a copy of an earlier conversation. */
  canFork?: boolean;
  /**
   * The CLI must not learn that it has lost the focus: it would move the cursor out of its input
   * box, which colab then cannot read.
   */
  needsFocus?: boolean;
  /** The keys that end a turn, if a single Esc does not. */
  interruptKeys?: string;
  /** Whether a resumed conversation is on the screen yet, for a CLI that shows its input box before then. */
  showsConversation?(buffer: IBuffer): boolean;
  hooks: HookProtocol;
  typing: TypingRules;
  tools: ToolTable;
  /** What the agent said in one record, which is one line of the CLI's conversation file. */
  remarksIn(record: unknown): TranscriptEntry[];
  usage: UsageFormat;
  /** The error that ended a turn, from the records of that turn. */
  failureIn?(records: unknown[]): ProviderFailure | undefined;
  /** A turn's whole answer, from the records of that turn, for a CLI whose answer hook may bring less. */
  answerIn?(records: unknown[]): string | undefined;
  /** Whether the records of a failed turn show that the CLI has dropped the turn's prompt. */
  droppedPrompt?(records: unknown[]): boolean;
  /** How a subagent has ended, from the subagent's records, for a CLI whose subagents may end with no hook. */
  subagentEndIn?(records: unknown[]): WorkEvent | undefined;
  /**
   * Whether this line of the conversation file shows that the briefing was dropped, for a CLI with no hook for that.
   */
  dropsBriefing?(line: string): boolean;
}

export interface ScreenReading {
  /** Set if typing would not reach the main conversation. The text says what is shown, and how to leave that view. */
  otherView?: string;
  /** The key that is sure to leave that view, if there is one. */
  leaveKey?: string;
  /** The CLI is repeating a request that failed. */
  retrying?: { failure: ProviderFailure; attempt: number };
  /** The CLI asks what to do about an outage. `stopKey` ends the turn and changes no setting. */
  outageDialog?: { failure: ProviderFailure; stopKey: string };
}

/** What one response of the model used. `id` is the same in every record of that response. */
export interface ResponseUsage extends Usage {
  id: string;
  at: string;
}

export interface UsageFormat {
  usageIn(record: unknown): ResponseUsage | undefined;
  /** The folder that holds the conversation files of a conversation's subagents. */
  subagentFolder?(file: string, conversation: string): string;
}

/** A hook's payload, in terms that are the same for every CLI. */
export type HookEvent =
  | Exclude<WorkEvent, { type: 'before-tool' | 'after-tool' }>
  | (HookSource &
      (
        | { type: 'session' }
        | { type: 'before-tool'; call: ToolCall; spawn?: SubagentSpawn }
        /** The CLI's own rules require the user's permission for a call. */
        | { type: 'permission'; call: ToolCall }
        | { type: 'after-tool'; call: ToolCall; result: string; failed?: boolean; spawn?: SubagentSpawn }
        | { type: 'other' }
      ));

/** `pass` leaves the call to the CLI's own permission rules; `approved` means that the human has allowed it. */
export type ToolDecision = { outcome: 'pass' | 'approved' } | { outcome: 'denied'; reason: string };

export interface HookProtocol {
  /** Throws on a payload that it cannot understand, which denies the call. */
  parse(payload: unknown): HookEvent;
  /** The hook's output; undefined prints nothing. */
  answerTool(decision: ToolDecision): object | undefined;
  /** The output for the CLI's own permission prompt, if a hook can answer that prompt. */
  answerPermission?(decision: ToolDecision): object | undefined;
  /** The CLI is briefed through its session hook, since it has no suitable flag. */
  briefedBySessionHook: boolean;
  /** The CLI leaves a held hook running when its turn is interrupted. */
  keepsHookAfterInterrupt: boolean;
  /** The answer hook brings all that was said in the turn, not only the final answer. */
  answerIncludesRemarks: boolean;
  /**
   * The CLI can start other conversations during a turn, whose hooks differ from the main one's only by `session_id`.
   */
  hasSideConversations?: boolean;
  /** The answer hook also fires after an error, and the CLI records that error only as it goes idle. */
  answerHookFiresOnError?: boolean;
}

/** A message as it is typed: these three parts, one after the other. */
export type Envelope = [message: string, files: string, closing: string];

export type PasteOrKey = string | { key: string };

export interface TypingRules {
  /** Keeps the CLI from expanding `@path` by its own rules. `origin` is where its paths start from. */
  escape(text: string, origin: Pick<LaunchContext, 'cwd' | 'env'>): string;
  /** Added to the briefing, where typing changes a text in a way that the model must know about. */
  briefingCaveat?: string;
  /** How to cut an envelope into pastes, for a pane of that many rows. */
  splitIntoPastes(envelope: Envelope, rows: number): PasteOrKey[];
  /** How long to wait between the last paste and `submitKey`. */
  settleMs: number;
  submitKey: string;
}
