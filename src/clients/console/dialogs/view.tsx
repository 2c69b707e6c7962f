import type { ReactNode } from 'react';
import { hintsLine } from '../components/hints.ts';
import { Lines, useWidth } from '../components/lines.tsx';
import { Panel } from '../components/panel.tsx';
import { TextField } from '../components/text-field.tsx';
import { useSheetSize } from '../drawing/ink-sheet.tsx';
import { useApp, useComputed, useConsole } from '../hooks.ts';
import { type OpenDialog, topDialog } from '../state.ts';
import { span } from '../text/spans.ts';
import { dialogBindings, setDialogField } from './bindings.ts';
import { dialogField, layoutDialog } from './layout.ts';

export function DialogView(): ReactNode {
  const open = useConsole(topDialog);
  return open && <DialogPanel open={open} />;
}

function DialogPanel({ open }: { open: OpenDialog }): ReactNode {
  const app = useApp();
  const size = useSheetSize();
  const { theme, request, approvals } = useConsole(({ theme, request, approvals }) => ({ theme, request, approvals }));
  const field = useConsole((state) => dialogField(open, state));
  const { aboveField, belowField, body } = useComputed((state) => {
    const { aboveField, belowField, body } = layoutDialog(open, state);
    return { aboveField, belowField, body };
  });
  const isRequest = open === request;
  const ignoresKeys = isRequest && !request.armed;
  const color = open.dialog.urgent ? theme.danger : theme.accent;
  const hasMore = body.top + body.shown < body.total;
  const position = `${hasMore ? '↓ more: ' : ''}${body.top + 1}-${body.top + body.shown} of ${body.total}`;
  return (
    <Panel
      rect={{ ...size, x: 0, y: 0 }}
      color={color}
      focused
      title={[span(ignoresKeys ? 'Held for you' : open.dialog.title, { fg: color, bold: true })]}
      corner={isRequest && approvals.length > 1 ? [span(`${approvals.length - 1} more waiting`, { fg: color })] : []}
      footer={
        body.total > body.shown ? [span(position, { fg: isRequest && hasMore ? theme.warning : theme.muted })] : []
      }
    >
      <Lines lines={aboveField} />
      {field && <TextField {...field} onChange={(editor) => setDialogField(app, open, editor)} />}
      <Lines lines={[...belowField, []]} />
      {ignoresKeys ? (
        <Lines lines={[[span('One moment: keys count once you have stopped typing.', { fg: theme.muted })]]} />
      ) : (
        <DialogHints open={open} />
      )}
    </Panel>
  );
}

function DialogHints({ open }: { open: OpenDialog }): ReactNode {
  const width = useWidth();
  return <Lines lines={[useComputed((state) => hintsLine(dialogBindings(open, state), state, width))]} />;
}
