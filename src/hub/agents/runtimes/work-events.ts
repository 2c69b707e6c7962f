import type { OutageCause } from '../../../api/records/agents.ts';

/** `failed` is idle after an error. `away` means that the pane shows something other than the conversation. */
export type TerminalSignal = 'idle' | 'working' | 'blocked' | 'failed' | 'away';

/** An error from the CLI's provider. */
export interface ProviderFailure {
  /** `request` is a fault of this one message, such as being too long. */
  cause: OutageCause | 'request';
  /** In the CLI's own words. */
  detail: string;
  /** In milliseconds since the epoch, where the CLI records it. */
  resetsAt?: number;
  /** The CLI has taken the prompt out of its conversation again. */
  promptDropped?: boolean;
  /** The CLI will go on by itself at the reset. */
  resumesItself?: boolean;
}

/** What a CLI says that it has running beside its main conversation. */
export interface BackgroundTask {
  id: string;
  kind: 'subagent' | 'job';
  description: string;
}

/** A subagent that a tool call starts. The hooks of an `inline` one cannot be told from those of its parent. */
export interface SubagentSpawn {
  description: string;
  inline?: boolean;
}

export interface Prompt {
  text: string;
  /** It carries mail, whose sender waits for the answer. */
  hasMail?: boolean;
  /** It asks for nothing new: it is the CLI's own wake-up, or colab's request to go on. */
  continues?: boolean;
  /** If the agent is busy, the CLI keeps it for later, although its hook has fired. */
  mayWait?: boolean;
}

/** Where in the CLI a hook fired. */
export interface HookSource {
  /** The CLI's own id for the turn. */
  turn?: string;
  /** Absent for the main conversation. */
  subagent?: string;
}

/** All that hooks and the terminal say about an agent's work. Any of it can come late, or never. */
export type WorkEvent = HookSource &
  (
    | ({ type: 'prompt' } & Prompt)
    | { type: 'before-tool'; spawn?: SubagentSpawn }
    | { type: 'after-tool'; spawn?: SubagentSpawn }
    /** `background` is all that still runs, where the CLI says. */
    | { type: 'answer'; text: string; background?: BackgroundTask[] }
    | { type: 'turn-failed'; failure: ProviderFailure }
    | { type: 'interrupted' }
    | { type: 'subagent-started'; id: string; description?: string }
    /** A subagent or a job. `report` is a subagent's last words. */
    | { type: 'task-ended'; id: string; report?: string }
    | { type: 'status'; signal: TerminalSignal }
    /** The CLI is repeating a request that failed, or with no `failure` has stopped doing so. */
    | { type: 'retrying'; failure?: ProviderFailure }
  );
