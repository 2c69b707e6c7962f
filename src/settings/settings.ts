import type { Preferences } from '../api/records/hub.ts';
import type { RuntimeName } from '../api/runtimes.ts';
import type { FlowFile } from './files/flow-files.ts';
import type { Webhook } from './schema.ts';

export interface SettingsFlags {
  claudeModel?: string;
  codexModel?: string;
  claudeRole?: string;
  codexRole?: string;
  requireGit?: boolean;
  debugLog?: string;
}

export interface AgentSettings {
  name: string;
  runtime: RuntimeName;
  /** What a custom agent runs. For the other runtimes it replaces the program. */
  command?: string[];
  role?: string;
  tags: string[];
  model?: string;
  args: string[];
  env: Record<string, string>;
  /** Relative to the top of its working tree. */
  dir?: string;
  worktree: boolean;
  auto_restart?: boolean;
  /** The agent that takes its work while it is at a usage limit. */
  fallback?: string;
}

export const PROFILES = ['default', 'strict', 'unattended'] as const;
export type Profile = (typeof PROFILES)[number];

/** A `[[rules]]` table. It has just one of `command`, `path` and `tool`. */
export interface RuleSettings {
  verdict: 'allow' | 'ask' | 'deny';
  command?: string;
  path?: string;
  tool?: string;
  agent?: string;
  role?: string;
  reason?: string;
}

export interface Settings {
  theme: string;
  ownTheme?: Preferences['ownTheme'];
  maxAutoTurns: number;
  requireGit: boolean;
  /** `ctrl+` and then a lower-case letter, `]`, `\`, `^`, `_` or `space`. */
  prefixKey: string;
  mouse: boolean;
  keys: Record<string, string[]>;
  /** An absolute path. */
  debugLog?: string;
  defaults: Partial<Record<RuntimeName, { model?: string; role?: string }>>;
  /** Absent: every rule. Empty: the gate is off. */
  dangerousOps?: string[];
  /** Held in addition: an untrusted repository may add to the gate, but not take from it. */
  extraOps: string[];
  profile: Profile;
  /** The user's, then the repository's. */
  rules: RuleSettings[];
  /** The user's own colab folders, which the gate protects. */
  ownFolders: string[];
  agents: AgentSettings[];
  /** What each of the user's own roles is told. */
  roles: Record<string, string>;
  teams: Record<string, string[]>;
  flows: FlowFile[];
  webhooks: Webhook[];
  /** 0 is no limit, and no reminder. */
  budget: { tokens: number; usd: number };
  replyReminderMinutes: number;
  autoRestart: boolean;
  maxMessagesPerMinute: number;
  maxHelpers: number;
  maxHelperDepth: number;
  untrusted?: {
    /** The settings awaiting trust, as TOML lines that are safe to print. */
    lines: string[];
    digest: string;
    /** The agents left out of `agents` for that reason. */
    agents: string[];
  };
  warnings: string[];
}

export const DEFAULTS = { theme: 'colab', maxAutoTurns: 12, requireGit: true, prefixKey: 'ctrl+]' } as const;
