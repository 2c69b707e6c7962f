import { configFlags, trustOwnHooks } from './codex-config.ts';
import { HOOK_TIMEOUT_SECONDS, type LaunchContext, type LaunchPlan, REPORT_TIMEOUT_SECONDS } from './plan.ts';

/** `reported` are the hooks that only tell colab what happened. */
export async function prepareCodex(launch: LaunchContext, reported: string[]): Promise<LaunchPlan> {
  const { gate, report } = launch.hookCommands;
  const hook = (command: string, timeout: number): object[] => [{ hooks: [{ type: 'command', command, timeout }] }];
  const hookFlags = configFlags({
    'hooks.PermissionRequest': hook(report, HOOK_TIMEOUT_SECONDS),
    'hooks.PreToolUse': hook(gate, HOOK_TIMEOUT_SECONDS),
    ...Object.fromEntries(reported.map((event) => [`hooks.${event}`, hook(report, REPORT_TIMEOUT_SECONDS)])),
  });
  // With unified_exec_tty on, Codex can type into a running shell, which no hook sees.
  const flags = ['--enable', 'hooks', '--disable', 'unified_exec_tty', ...hookFlags];
  const trustFlags = await trustOwnHooks(launch, flags);
  const mailbox = configFlags({ 'mcp_servers.colab': { ...launch.mailbox, default_tools_approval_mode: 'approve' } });
  const model = launch.model ? ['--model', launch.model] : [];
  const { conversation } = launch;
  const subcommand = conversation ? [conversation.fork ? 'fork' : 'resume', conversation.id] : [];
  return {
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
    hooksListed: trustFlags.length > 0,
  };
}
