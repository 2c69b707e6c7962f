import { indent } from '../../../../lib/text/phrases.ts';
import { originOf } from '../../../common/connect.ts';
import type { Output } from '../../define.ts';
import { locateProject, withHub } from '../../shell/with-hub.ts';

export async function init({ requireGit }: { requireGit?: boolean }): Promise<Output> {
  const { scaffoldToCommit } = await import('../../../../settings/files/scaffold.ts');
  const created = scaffoldToCommit((await locateProject(requireGit)).root);
  return { data: { created }, text: created.map((path) => `Created ${path}`).join('\n') || '.collab/ is complete.' };
}

export function trust({ show }: { show?: boolean }): Promise<Output> {
  return withHub({}, async ({ call, location }) => {
    const origin = originOf(location);
    const { untrusted } = await call('settings.get', { reload: origin });
    if (!untrusted) return { data: { trusted: [], waiting: [] }, text: 'No setting is waiting for your trust.' };
    const listed = indent(untrusted.lines.join('\n'));
    if (show) {
      const text = `These settings in .collab/ take effect once you run "colab trust":\n${listed}`;
      return { data: { trusted: [], waiting: untrusted.lines }, text };
    }
    await call('settings.trust', { digest: untrusted.digest, origin });
    const text = `You now trust these settings in .collab/:\n${listed}`;
    return { data: { trusted: untrusted.lines, waiting: [] }, text };
  });
}
