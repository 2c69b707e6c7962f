import type { InputOf } from '../../../api/operations/index.ts';
import type { App } from '../model.ts';
import { span } from '../text/spans.ts';
import { wrap, wrapHard } from '../text/wrap.ts';
import { showToast } from '../toast.ts';
import { button, openDialog } from './open.ts';

const EXPLANATION =
  'These lines in .collab/ run programs, send data elsewhere or change the gate. They are ignored until you trust them.';

export function offerTrust(app: App, startup: InputOf<'hub.up'>): void {
  const { untrusted } = app.state.preferences;
  if (!untrusted) return;
  const trust = async (): Promise<void> => {
    await app.client.call('settings.trust', { digest: untrusted.digest, origin: startup.origin });
    const { warnings } = await app.client.call('hub.up', { ...startup, agents: startup.agents ?? untrusted.agents });
    if (warnings.length > 0) showToast(app, warnings.join('\n'), true);
  };
  openDialog(app, {
    title: "Trust this repository's settings?",
    urgent: true,
    heading: (_, width) => [...wrap([span(EXPLANATION)], width), []],
    body: ({ theme }, width) => untrusted.lines.flatMap((line) => wrapHard([span(line, { fg: theme.code })], width)),
    bindings: [button('y', 'trust', trust), button('n', 'not now')],
  });
}
