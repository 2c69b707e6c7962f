import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { shellQuote } from '../../../../lib/system/programs.ts';
import { contextOutput } from '../common/hook-payload.ts';
import { HOOK_TIMEOUT_SECONDS, type LaunchContext, type LaunchPlan, REPORT_TIMEOUT_SECONDS } from '../launch-plan.ts';
import { mirrorGeminiHome } from './mirror-home.ts';
import { geminiRestrictions } from './restrictions.ts';
import { GEMINI_HOOK_NAME } from './settings-files.ts';

/** The hooks that only report what happened, and decide nothing. */
const REPORT_HOOKS = ['SessionStart', 'BeforeAgent', 'AfterTool', 'AfterAgent'];

export async function prepareGemini(launch: LaunchContext): Promise<LaunchPlan> {
  const { gate, report } = launch.hookCommands;
  const hook = (command: string, seconds: number, name = GEMINI_HOOK_NAME): object => ({
    hooks: [{ name, type: 'command', command, timeout: seconds * 1000 }],
  });
  const hooks: Record<string, object[]> = {
    BeforeTool: [hook(gate, HOOK_TIMEOUT_SECONDS)],
    ...Object.fromEntries(REPORT_HOOKS.map((event) => [event, [hook(report, REPORT_TIMEOUT_SECONDS)]])),
  };
  if (launch.conversation)
    hooks.BeforeAgent?.push(hook(await oneTimeBriefingCommand(launch), REPORT_TIMEOUT_SECONDS, 'colab-briefing'));
  const home = await mirrorGeminiHome(launch, hooks);
  return {
    ...geminiRestrictions(launch, home),
    args: [
      ...(launch.model ? ['--model', launch.model] : []),
      ...(launch.conversation ? ['--resume', launch.conversation.id] : []),
      ...launch.args,
    ],
    // Gemini would relaunch itself with a larger heap, which costs seconds and a second process.
    env: { GEMINI_CLI_HOME: home, GEMINI_CLI_NO_RELAUNCH: 'true' },
  };
}

// Resuming discards what the session hook added, so this command adds the briefing to the first prompt.
async function oneTimeBriefingCommand({ folder, briefing }: LaunchContext): Promise<string> {
  const file = join(folder, 'gemini-briefing.json');
  await writeFile(file, JSON.stringify(contextOutput('BeforeAgent', briefing)), { mode: 0o600 });
  return ['/bin/sh', '-c', 'cat "$0" 2>/dev/null; rm -f "$0"', file].map(shellQuote).join(' ');
}
