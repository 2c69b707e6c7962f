/** The versions that the tests against the real CLIs install. */
export const TESTED_CLIS = [
  { program: 'claude', npmPackage: '@anthropic-ai/claude-code', version: '2.1.353' },
  { program: 'codex', npmPackage: '@openai/codex', version: '0.177.3' },
  { program: 'gemini', npmPackage: '@google/gemini-cli', version: '0.72.0' },
  { program: 'opencode', npmPackage: 'opencode-ai', version: '1.19.5' },
] as const;
