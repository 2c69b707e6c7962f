import type { Client } from './connect.ts';
import { explainIfSlow, QUIET_WAIT_MS, QUIET_WORK_MS, reportWaiting } from './waiting.ts';

/** Polls a connected hub, and reports when it stops answering. A command that ends quickly never polls. */
export function reportUnresponsiveHub({ connection, location }: Client, report = reportWaiting): void {
  let unansweredPolls = 0;
  const answered = (): void => {
    unansweredPolls = 0;
  };
  const poll = async (): Promise<void> => {
    unansweredPolls += 1;
    if (unansweredPolls === 1) await connection.call('agents.list', {}).then(answered, answered);
    else if (unansweredPolls === 2) {
      const { subject, fix } = (await import('./lock-holder.ts')).describeLockHolder(location.root);
      if (unansweredPolls > 0) report(`Waiting for an answer from ${subject}. ${fix}`);
    }
  };
  const timer = setInterval(poll, QUIET_WAIT_MS).unref();
  void connection.closed.then(() => clearInterval(timer));
}

/** Wraps `call` to report a slow answer. `mail.inbox` is exempt, since the user has asked it to wait. */
export function reportingSlowCalls({ call }: Client): Client['call'] {
  const explain = (): void => reportWaiting('Waiting for the hub to finish this.');
  return (op, input, signal) =>
    op === 'mail.inbox' ? call(op, input, signal) : explainIfSlow(call(op, input, signal), explain, QUIET_WORK_MS);
}
