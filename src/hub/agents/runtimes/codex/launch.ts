import { HOOK_TIMEOUT_SECONDS, type LaunchContext, type LaunchPlan, REPORT_TIMEOUT_SECONDS } from '../launch-plan.ts';
import { configFlags, hookTrustFlags, refuseReplacedHooks } from './config.ts';
import { codexRestrictions } from './restrictions.ts';

/** The hooks whose output can reach the model. Codex warns if any other hook sets a context limit. */
const CONTEXT_HOOKS = ['SessionStart', 'SubagentStart', 'UserPromptSubmit', 'PostToolUse'];
// Codex would cut the middle out of anything past 10,000 bytes. colab sets its own limit on what it sends.
const NO_CONTEXT_LIMIT = { additionalContextLimit: 0 };

/** The hooks that only report what happened, and decide nothing. */
const REPORT_HOOKS = ['SessionStart', 'UserPromptSubmit', 'PostToolUse', 'Stop', 'SubagentStart', 'SubagentStop'];

export async function prepareCodex(launch: LaunchContext): Promise<LaunchPlan> {
  const { gate, report } = launch.hookCommands;
  refuseReplacedHooks(launch, ['PermissionRequest', 'PreToolUse', ...REPORT_HOOKS]);
  const hook = (command: string, timeout: number, more = {}): object[] => [
    { hooks: [{ type: 'command', command, timeout, ...more }] },
  ];
  const reportHook = (event: string): object[] =>
    hook(report, REPORT_TIMEOUT_SECONDS, CONTEXT_HOOKS.includes(event) ? NO_CONTEXT_LIMIT : {});
  const hookFlags = configFlags({
    'hooks.PermissionRequest': hook(report, HOOK_TIMEOUT_SECONDS),
    'hooks.PreToolUse': hook(gate, HOOK_TIMEOUT_SECONDS),
    ...Object.fromEntries(REPORT_HOOKS.map((event) => [`hooks.${event}`, reportHook(event)])),
  });
  // With unified_exec_tty on, Codex can type into a running shell, which no hook sees.
  const flags = ['--enable', 'hooks', '--disable', 'unified_exec_tty', ...hookFlags];
  const trustFlags = await hookTrustFlags(launch, flags);
  const restrictions = codexRestrictions(launch, trustFlags.length > 0);
  const mcpFlags = configFlags({
    'mcp_servers.colab': { ...launch.mcpServer, default_tools_approval_mode: 'approve' },
  });
  const model = launch.model ? ['--model', launch.model] : [];
  const { conversation } = launch;
  const subcommand = conversation ? [conversation.fork ? 'fork' : 'resume', conversation.id] : [];
  return {
    ...restrictions,
    args: [
      ...subcommand,
      '--no-daemon',
      '--no-alt-screen',
      ...flags,
      ...trustFlags,
      ...mcpFlags,
      ...model,
      ...launch.args,
    ],
    env: {},
    // Codex lists its hooks without the user's arguments, which can still turn the hooks off.
    hooksConfirmed: trustFlags.length > 0 && restrictions.whyNoHooks() === undefined,
  };
}
