import { basename } from 'node:path';
import type { RuntimeName } from '../../api/runtimes.ts';

/** What an agent is started from. */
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
  /** The folder that it runs in, relative to the top of its working tree. */
  dir?: string;
  /** The `[agents.NAME]` that it, or the agent that it was copied from, takes its settings from. */
  table?: string;
  /** It works in a git worktree of its own. */
  worktree?: boolean;
  /** The agent whose helper it is. */
  parent?: string;
}

/** Its role and its tags, by which it can be mentioned too. */
export function roleAndTagsOf({ role, tags }: AgentSpec): string[] {
  return [role, ...tags];
}

/** As it is stored. The environment may hold secrets, and is read from the settings again. */
export function withoutEnv(spec: AgentSpec): AgentSpec {
  return { ...spec, env: {} };
}

const SHELLS = /^(sh|bash|zsh|fish|dash|ksh|csh|tcsh|nu|pwsh)$/;

/** A shell at its prompt would run whatever is sent to it, with no gate in the way. */
export function isInteractiveShell({ runtime, command = [], args }: AgentSpec): boolean {
  const [program = '', ...words] = [...command, ...args];
  return runtime === 'custom' && SHELLS.test(basename(program)) && words.every((word) => word.startsWith('-'));
}
