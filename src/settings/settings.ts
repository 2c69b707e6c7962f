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
  /** The command that a custom agent runs. For the other runtimes it replaces the CLI's program. */
  command?: string[];
  role?: string;
  tags: string[];
  model?: string;
  args: string[];
  env: Record<string, string>;
  /** The folder that the agent runs in, relative to the top of its working tree. */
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

/** The settings in force, merged from every source by `loadSettings`. */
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
  /** The default model and role for each runtime. */
  defaults: Partial<Record<RuntimeName, { model?: string; role?: string }>>;
  /** What the gate holds. If absent, every built-in rule applies. If empty, the gate is off. */
  dangerousOps?: string[];
  /**
   * An untrusted repository's `dangerous_ops`, which are held too: such a repository may add rules, but not remove any.
   */
  extraOps: string[];
  profile: Profile;
  /** The user's rules, then the repository's. */
  rules: RuleSettings[];
  /** colab's own folders and files outside the working tree, which the gate protects from agents. */
  ownFolders: string[];
  agents: AgentSettings[];
  /** The instructions for each role that the user has defined. */
  roles: Record<string, string>;
  teams: Record<string, string[]>;
  flows: FlowFile[];
  webhooks: Webhook[];
  /** 0 means no limit. */
  budget: { tokens: number; usd: number };
  /** 0 means no reminder. */
  replyReminderMinutes: number;
  autoRestart: boolean;
  maxMessagesPerMinute: number;
  maxHelpers: number;
  maxHelperDepth: number;
  untrusted?: {
    /** The settings awaiting trust, as TOML lines that are safe to print. */
    lines: string[];
    digest: string;
    /** The agents that are left out of `Settings.agents` until the settings are trusted. */
    agents: string[];
  };
  warnings: string[];
}

export const DEFAULTS = { theme: 'colab', maxAutoTurns: 12, requireGit: true, prefixKey: 'ctrl+]' } as const;
