import type { RuntimeName } from '../../../api/runtimes.ts';
import { CLAUDE_TOOLS } from './claude/tools.ts';
import { CODEX_TOOLS } from './codex/tools.ts';
import type { ToolTable } from './common/tool-table.ts';
import { GEMINI_TOOLS } from './gemini/tools.ts';
import { OPENCODE_TOOLS } from './opencode/tools.ts';

export const TOOL_TABLES: Record<Exclude<RuntimeName, 'custom'>, ToolTable> = {
  claude: CLAUDE_TOOLS,
  codex: CODEX_TOOLS,
  gemini: GEMINI_TOOLS,
  opencode: OPENCODE_TOOLS,
};
