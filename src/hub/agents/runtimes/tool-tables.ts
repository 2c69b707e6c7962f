import type { RuntimeName } from '../../../../api/runtimes.ts';
import { CLAUDE_TOOLS } from './claude.ts';
import { CODEX_TOOLS } from './codex.ts';
import { GEMINI_TOOLS } from './gemini.ts';
import { OPENCODE_TOOLS } from './opencode.ts';
import type { ToolTable } from './table.ts';

export const TOOL_TABLES: Record<Exclude<RuntimeName, 'custom'>, ToolTable> = {
  claude: CLAUDE_TOOLS,
  codex: CODEX_TOOLS,
  gemini: GEMINI_TOOLS,
  opencode: OPENCODE_TOOLS,
};
