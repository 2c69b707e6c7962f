import { basename } from 'node:path';
import type { RuntimeName } from '../../api/runtimes.ts';

/** What an agent is started from. It is stored as JSON, so its field names must not change. */
export interface AgentSpec {
  name: string;
  runtime: RuntimeName;
  role: string;
  tags: string[];
  model?: string;
  /** A custom agent's command; for the others, a program to use in place of the one on PATH. */
  command?: string[];
  args: string[];
  env: Record<string, string>;
  /** The folder that the agent runs in, relative to the top of its working tree. */
  dir?: string;
  /** The NAME of the `[agents.NAME]` table in the settings that defines this agent, or the agent that it copies. */
  table?: string;
  /** Whether the agent has a git worktree to itself. */
  worktree?: boolean;
  /** For a helper, the agent that started it. */
  parent?: string;
}

/** Besides by its name, an agent can be mentioned by its role or by any of its tags. */
export function roleAndTagsOf({ role, tags }: AgentSpec): string[] {
  return [role, ...tags];
}

/** The spec as it is stored. The environment may hold secrets, so it is left out and read from the settings again. */
export function withoutEnv(spec: AgentSpec): AgentSpec {
  return { ...spec, env: {} };
}

const SHELLS = /^(sh|bash|zsh|fish|dash|ksh|csh|tcsh|nu|pwsh)$/;

/** A shell at its prompt would run whatever is sent to it, with no gate in the way. */
export function isInteractiveShell({ runtime, command = [], args }: AgentSpec): boolean {
  const [program = '', ...words] = [...command, ...args];
  return runtime === 'custom' && SHELLS.test(basename(program)) && words.every((word) => word.startsWith('-'));
}
