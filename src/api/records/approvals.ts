import { excerpt } from '../../lib/text/phrases.ts';
import type { Timestamp } from './timestamp.ts';

/** `abandoned` means that the agent stopped waiting before anyone decided. */
export type ApprovalStatus = 'pending' | 'approved' | 'denied' | 'abandoned';

/** A tool call that the gate held for the human's decision. */
export interface Approval {
  id: string;
  agent: string;
  kind: 'command' | 'edit' | 'tool';
  rule: string;
  reason: string;
  /** The command, or the paths of an edit. */
  subject: string;
  /** The dangerous part of the subject. */
  span: [start: number, end: number] | null;
  /** What an edit would change, as a patch. */
  change: string | null;
  /** How the repository's scripts and aliases lead to the dangerous part. */
  via: string[];
  /** What the call would do: the commits of a push, the files of a deletion. */
  impact: string[];
  cwd: string;
  status: ApprovalStatus;
  createdAt: Timestamp;
  decidedAt: Timestamp | null;
  decidedBy: string | null;
  /** What was said with the decision, such as the reason for a denial. */
  note: string | null;
}

/** Permission for one agent to run one exact command without asking, until that agent stops. */
export interface Grant {
  id: string;
  agent: string;
  command: string;
  cwd: string;
  rule: string;
  createdAt: Timestamp;
  uses: number;
}

export interface Halt {
  at: Timestamp;
  by: string;
}

/** What the request is for, in a few words. An edit's paths are relative to the request's `cwd`. */
export function summarizeApproval({ kind, subject, cwd }: Pick<Approval, 'kind' | 'subject' | 'cwd'>): string {
  if (kind !== 'edit') return excerpt(subject);
  const paths = subject.split('\n').map((path) => (path.startsWith(`${cwd}/`) ? path.slice(cwd.length + 1) : path));
  return excerpt(`edit ${paths.join(', ')}`);
}
