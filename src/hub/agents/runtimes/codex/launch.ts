import { HOOK_TIMEOUT_SECONDS, type LaunchContext, type LaunchPlan, REPORT_TIMEOUT_SECONDS } from '../launch-plan.ts';
import { configFlags, refuseReplacedHooks, trustOwnHooks } from './config.ts';
import { codexLimits } from './restrictions.ts';

/** The hooks whose output can reach the model. Codex warns if another sets a limit. */
const CONTEXT_HOOKS = ['SessionStart', 'SubagentStart', 'UserPromptSubmit', 'PostToolUse'];
// Codex would cut the middle out of anything past 10,000 bytes. colab bounds what it sends itself.
const WHOLE_CONTEXT = { additionalContextLimit: 0 };

/** `reported` are the hooks that only tell colab what happened. */
export async function prepareCodex(launch: LaunchContext, reported: string[]): Promise<LaunchPlan> {
  const { gate, report } = launch.hookCommands;
  refuseReplacedHooks(launch, ['PermissionRequest', 'PreToolUse', ...reported]);
  const hook = (command: string, timeout: number, more = {}): object[] => [
    { hooks: [{ type: 'command', command, timeout, ...more }] },
  ];
  const reporting = (event: string): object[] =>
    hook(report, REPORT_TIMEOUT_SECONDS, CONTEXT_HOOKS.includes(event) ? WHOLE_CONTEXT : {});
  const hookFlags = configFlags({
    'hooks.PermissionRequest': hook(report, HOOK_TIMEOUT_SECONDS),
    'hooks.PreToolUse': hook(gate, HOOK_TIMEOUT_SECONDS),
    ...Object.fromEntries(reported.map((event) => [`hooks.${event}`, reporting(event)])),
  });
  // With unified_exec_tty on, Codex can type into a running shell, which no hook sees.
  const flags = ['--enable', 'hooks', '--disable', 'unified_exec_tty', ...hookFlags];
  const trustFlags = await trustOwnHooks(launch, flags);
  const limits = codexLimits(launch, trustFlags.length > 0);
  const mailbox = configFlags({ 'mcp_servers.colab': { ...launch.mcpServer, default_tools_approval_mode: 'approve' } });
  const model = launch.model ? ['--model', launch.model] : [];
  const { conversation } = launch;
  const subcommand = conversation ? [conversation.fork ? 'fork' : 'resume', conversation.id] : [];
  return {
    ...limits,
    args: [
      ...subcommand,
      '--no-daemon',
      '--no-alt-screen',
      ...flags,
      ...trustFlags,
      ...mailbox,
      ...model,
      ...launch.args,
    ],
    env: {},
    // The listing is made without the user's arguments, which can still turn the hooks off.
    hooksConfirmed: trustFlags.length > 0 && limits.whyNoHooks() === undefined,
  };
}
