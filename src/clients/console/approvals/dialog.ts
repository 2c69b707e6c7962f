import type { Approval } from '../../../api/records/approvals.ts';
import { updateDialog } from '../dialogs/open.ts';
import type { App, Binding, Dialog } from '../model.ts';
import type { Line } from '../text/spans.ts';
import { approvalFacts, approvalSubject } from './describe.ts';

const NOUNS: Record<Approval['kind'], string> = { command: 'command', edit: 'edit', tool: 'tool call' };

/** Asks the user to approve or deny a held call. */
export function approvalDialog(approval: Approval): Dialog {
  const { id } = approval;
  // A command of a megabyte is wrapped once, not on every key.
  let wrapped: { key: string; lines: Line[] } | undefined;
  // "Always" takes a capital, so that it is not pressed by accident.
  const always = answerBinding(['A'], 'always, until it stops', (app) =>
    hideWhileAnswering(app, id, app.client.call('approvals.approve', { id, always: true })),
  );
  const question: Dialog = {
    title: `Approve this ${NOUNS[approval.kind]}?`,
    urgent: true,
    heading: (state, width) => [...approvalFacts(approval, state, width), []],
    body(state, width) {
      const key = `${width} ${state.theme.name}`;
      if (wrapped?.key !== key) wrapped = { key, lines: approvalSubject(approval, state, width) };
      return wrapped.lines;
    },
    bindings: [
      answerBinding(['y', 'Y'], 'approve', (app) =>
        hideWhileAnswering(app, id, app.client.call('approvals.approve', { id })),
      ),
      answerBinding(['n', 'N', 'escape'], 'deny', (app) =>
        hideWhileAnswering(app, id, app.client.call('approvals.deny', { id })),
      ),
      answerBinding(['r'], 'deny with reason', (app) => updateDialog(app, { dialog: reasonForm })),
      ...(approval.kind === 'command' ? [always] : []),
      answerBinding(['l', 'ctrl+c'], 'later', postponeAll),
    ],
  };
  const reasonForm: Dialog = {
    ...question,
    title: `Deny this ${NOUNS[approval.kind]}`,
    field: { label: 'Reason' },
    bindings: [
      answerBinding(['enter'], 'deny', (app) =>
        hideWhileAnswering(app, id, app.client.call('approvals.deny', { id, reason: app.state.request?.field.text })),
      ),
      answerBinding(['escape', 'ctrl+c'], 'back', (app) => updateDialog(app, { dialog: question })),
    ],
  };
  return question;
}

/** Hides every pending request without answering it. */
export function postponeAll(app: App): void {
  app.set({ postponed: app.state.approvals.map(({ id }) => id) });
}

function answerBinding(keys: string[], hint: string, run: (app: App) => unknown): Binding {
  return { id: hint, keys, hint, description: hint, run };
}

/** Hides the request at once, and shows it again if the hub did not accept the answer. */
async function hideWhileAnswering(app: App, id: string, answering: Promise<unknown>): Promise<void> {
  app.set({ postponed: [...app.state.postponed, id] });
  await answering.catch((error: unknown) => {
    app.set({ postponed: app.state.postponed.filter((other) => other !== id) });
    throw error;
  });
}
