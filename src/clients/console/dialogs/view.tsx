import type { ReactNode } from 'react';
import { hintsLine } from '../components/hints.ts';
import { contentSize, Panel } from '../components/panel.tsx';
import type { OpenDialog, State } from '../state.ts';
import { span } from '../text/spans.ts';
import { dialogBindings } from './bindings.ts';
import { layoutDialog } from './layout.ts';

export function DialogView({ open, state }: { open: OpenDialog; state: State }): ReactNode {
  const { theme, request, approvals } = state;
  const { rect, lines, body } = layoutDialog(open, state);
  const isRequest = open === request;
  const isDeaf = isRequest && !request.armed;
  const color = open.dialog.urgent ? theme.danger : theme.accent;
  const keys = isDeaf
    ? [span('One moment: keys count once you have stopped typing.', { fg: theme.muted })]
    : hintsLine(dialogBindings(open, state), state, contentSize(rect).width);
  const below = body.total - body.top - body.shown;
  const position = `${below > 0 ? '↓ more: ' : ''}${body.top + 1}-${body.top + body.shown} of ${body.total}`;
  return (
    <Panel
      rect={{ ...rect, x: 0, y: 0 }}
      color={color}
      focused
      title={[span(isDeaf ? 'Held for you' : open.dialog.title, { fg: color, bold: true })]}
      corner={isRequest && approvals.length > 1 ? [span(`${approvals.length - 1} more waiting`, { fg: color })] : []}
      footer={
        body.total > body.shown ? [span(position, { fg: isRequest && below > 0 ? theme.warning : theme.muted })] : []
      }
      lines={[...lines, [], keys]}
    />
  );
}
