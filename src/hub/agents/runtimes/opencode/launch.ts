import { whyHooksSwitchedOff } from '../common/cli-settings.ts';
import type { LaunchContext, LaunchPlan } from '../launch-plan.ts';
import { opencodeConfig } from './config.ts';

export async function prepareOpencode(launch: LaunchContext): Promise<LaunchPlan> {
  const { model, conversation, args } = launch;
  return {
    args: [
      ...(model ? ['--model', model] : []),
      ...(conversation ? ['--session', conversation.id] : []),
      ...(conversation?.fork ? ['--fork'] : []),
      ...args,
    ],
    whyNoHooks: () => whyHooksSwitchedOff(launch, ['--pure'], ['OPENCODE_PURE']),
    env: { OPENCODE_CONFIG_CONTENT: await opencodeConfig(launch) },
  };
}
