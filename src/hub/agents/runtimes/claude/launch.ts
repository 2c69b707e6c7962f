import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { takeOption } from '../common/cli-arguments.ts';
import {
  HOOK_TIMEOUT_SECONDS,
  type LaunchContext,
  type LaunchPlan,
  REPORT_TIMEOUT_SECONDS,
  withRestrictionNote,
} from '../launch-plan.ts';
import { claudeRestrictions } from './restrictions.ts';
import { claudeSettings } from './settings.ts';

/** The hooks that only report what happened, and decide nothing. */
const REPORT_HOOKS = [
  'SessionStart',
  'UserPromptSubmit',
  'PostToolUse',
  'PostToolUseFailure',
  'Stop',
  'StopFailure',
  'SubagentStart',
  'SubagentStop',
];

export async function prepareClaude(launch: LaunchContext): Promise<LaunchPlan> {
  const { folder, hookCommands, mcpServer, briefing, model, args, conversation } = launch;
  const gate = { type: 'command', command: hookCommands.gate, timeout: HOOK_TIMEOUT_SECONDS, onFailure: 'block' };
  const report = { type: 'command', command: hookCommands.report, timeout: REPORT_TIMEOUT_SECONDS };
  const userSettings = takeOption(args, '--settings');
  // As with `--settings`, only the last such flag counts, so the user's would replace the briefing.
  const userPrompt = takeOption(userSettings.rest, '--append-system-prompt');
  const settings = await claudeSettings(userSettings.values.at(-1), launch.cwd, {
    PreToolUse: [{ hooks: [gate] }],
    // If this hook fails, the CLI asks in its pane as usual.
    PermissionRequest: [{ hooks: [{ ...report, timeout: HOOK_TIMEOUT_SECONDS }] }],
    ...Object.fromEntries(REPORT_HOOKS.map((event) => [event, [{ hooks: [report] }]])),
  });
  const restrictions = claudeRestrictions(launch);
  const prompt = [withRestrictionNote(briefing, restrictions), ...userPrompt.values.slice(-1)].join('\n\n');
  const settingsFile = join(folder, 'claude-settings.json');
  await writeFile(settingsFile, JSON.stringify(settings), { mode: 0o600 });
  const mcpFile = join(folder, 'claude-mcp.json');
  // Without alwaysLoad, the model would have to search for colab's tools.
  await writeFile(mcpFile, JSON.stringify({ mcpServers: { colab: { ...mcpServer, alwaysLoad: true } } }), {
    mode: 0o600,
  });
  return {
    ...restrictions,
    args: [
      // Where managed settings forbid this flag, Claude Code would refuse to start.
      ...(restrictions.whyNoMcpServer ? [] : ['--mcp-config', mcpFile]),
      '--settings',
      settingsFile,
      '--append-system-prompt',
      prompt,
      ...(model ? ['--model', model] : []),
      // Without the snapshot flag, Claude Code would keep the conversation's first briefing,
      // with the old name and role.
      ...(conversation ? ['--resume', conversation.id, '--system-prompt-snapshot', 'off'] : []),
      ...(conversation?.fork ? ['--fork-session'] : []),
      ...userPrompt.rest,
    ],
    env: {
      // Keeps Claude Code's output in the scrollback, and leaves the mouse alone.
      CLAUDE_CODE_DISABLE_ALTERNATE_SCREEN: '1',
      // One press of ← would move the conversation to a daemon, and leave an input box that starts new conversations.
      CLAUDE_CODE_DISABLE_AGENT_VIEW: '1',
    },
  };
}
