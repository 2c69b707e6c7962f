import type { OutageCause } from '../../../api/records/agents.ts';

/**
 * The state that a CLI announces to its terminal.
 * `failed` is idle after an error. `away` means that the pane shows something other than the conversation.
 */
export type TerminalSignal = 'idle' | 'working' | 'blocked' | 'failed' | 'away';

export interface ProviderFailure {
  /** `request` means a fault in this one request, such as being too long. */
  cause: OutageCause | 'request';
  /** In the CLI's own words. */
  detail: string;
  /** In milliseconds since the epoch, where the CLI records it. */
  resetsAt?: number;
  /** The CLI has taken the prompt out of its conversation again. */
  promptDropped?: boolean;
  /** The CLI will continue the turn by itself when the limit resets. */
  resumesItself?: boolean;
}

/** A subagent or a job that a CLI lists as running beside its main conversation. */
export interface BackgroundTask {
  id: string;
  kind: 'subagent' | 'job';
  description: string;
}

/**
 * A subagent that a tool call starts.
 * The hooks of an `inline` subagent cannot be distinguished from those of its parent.
 */
export interface SubagentSpawn {
  description: string;
  inline?: boolean;
}

export interface Prompt {
  text: string;
  /** The prompt carries mail, whose sender waits for the answer. */
  hasMail?: boolean;
  /** The prompt asks for nothing new: the CLI has woken itself, or colab has asked it to continue. */
  continues?: boolean;
  /** If the agent is busy, the CLI queues the prompt, although the prompt's hook has already fired. */
  mayWait?: boolean;
}

/** Where in the CLI a hook fired. */
export interface HookSource {
  /** The CLI's own id for the turn. */
  turn?: string;
  /** The subagent's id, which is absent for the main conversation. */
  subagent?: string;
}

/** All that hooks and the terminal say about an agent's work. Any event can come late, or never. */
export type WorkEvent = HookSource &
  (
    | ({ type: 'prompt' } & Prompt)
    | { type: 'before-tool'; spawn?: SubagentSpawn }
    | { type: 'after-tool'; spawn?: SubagentSpawn }
    /** `background` lists all that still runs, if the CLI reports that. */
    | { type: 'answer'; text: string; background?: BackgroundTask[] }
    | { type: 'turn-failed'; failure: ProviderFailure }
    | { type: 'interrupted' }
    | { type: 'subagent-started'; id: string; description?: string }
    /** A subagent or a job has ended. `report` is a subagent's final answer. */
    | { type: 'task-ended'; id: string; report?: string }
    | { type: 'status'; signal: TerminalSignal }
    /** The CLI is repeating a request that failed, or with no `failure` has stopped doing so. */
    | { type: 'retrying'; failure?: ProviderFailure }
  );
