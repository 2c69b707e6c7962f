import type { ParsedAction } from './action.ts';
import type { Span } from './shell/model.ts';

/** Whether an action may run, must wait for the human or is denied, and which rule says so. */
export interface Verdict {
  verdict: 'allow' | 'ask' | 'deny';
  rule: string | null;
  reason: string;
  /** The dangerous part of the command's text. */
  span?: Span;
  /** The scripts and aliases that lead to the dangerous command, and last that command. */
  via?: string[];
}

/** A verdict on a whole call, with the action that caused it. */
export type CallVerdict = Verdict & { action: ParsedAction };
