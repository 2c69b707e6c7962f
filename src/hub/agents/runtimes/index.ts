import type { RuntimeName } from '../../../api/runtimes.ts';
import { claude } from './claude/index.ts';
import { codex } from './codex/index.ts';
import { gemini } from './gemini/index.ts';
import { opencode } from './opencode/index.ts';
import type { Runtime } from './runtime.ts';

/** The adapter of each CLI. A `custom` agent has no adapter: it is any program, with no hooks. */
export const RUNTIMES: Record<RuntimeName, Runtime | undefined> = {
  claude,
  codex,
  gemini,
  opencode,
  custom: undefined,
};
