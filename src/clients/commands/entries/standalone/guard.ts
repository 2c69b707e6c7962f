import { ColabError } from '../../../../lib/errors.ts';
import type { Output } from '../../define.ts';
import { colabCommand } from '../../shell/colab-command.ts';
import { locateProject, withHub } from '../../shell/with-hub.ts';
import { installGuard, removeGuard, stagedPaths } from './commit-guard/install.ts';

export async function guard({ action, as }: { action: string; as?: string }): Promise<Output | undefined> {
  const { tree, root } = await locateProject();
  if (action !== 'check') {
    const text = await (action === 'install'
      ? installGuard(tree, [...colabCommand(), 'guard', 'check'])
      : removeGuard(tree));
    return { data: { result: text }, text };
  }
  // Reservations apply only to the shared working tree.
  if (tree !== root) return undefined;
  return withHub({ as }, async ({ call }) => {
    const held = await call('reservations.check', { paths: await stagedPaths(tree) });
    if (held.length === 0) return undefined;
    const lines = held.map(({ path, reservation }) => `  ${path}: ${reservation.agent} holds ${reservation.pattern}`);
    throw new ColabError(
      `This commit has files that another has reserved:\n${lines.join('\n')}\nUnstage them, or ask the holder to release them.`,
    );
  });
}
