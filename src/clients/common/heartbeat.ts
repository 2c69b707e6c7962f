import type { Client } from './connect.ts';
import { explainIfSlow, QUIET_WAIT_MS, QUIET_WORK_MS, reportWaiting } from './waiting.ts';

/** Tells the user when a hub that was reached stops answering. A command that ends quickly never asks. */
export function reportUnresponsiveHub(
  { connection, place }: Client,
  say: (text: string) => void = reportWaiting,
): void {
  let unansweredBeats = 0;
  const answered = (): void => {
    unansweredBeats = 0;
  };
  const beat = async (): Promise<void> => {
    unansweredBeats += 1;
    if (unansweredBeats === 1) await connection.call('agents.list', {}).then(answered, answered);
    else if (unansweredBeats === 2) {
      const { subject, fix } = (await import('./lock-holder.ts')).describeLockHolder(place.root);
      if (unansweredBeats > 0) say(`Waiting for an answer from ${subject}. ${fix}`);
    }
  };
  const timer = setInterval(beat, QUIET_WAIT_MS).unref();
  void connection.closed.then(() => clearInterval(timer));
}

/** The client's `call`, which says so when the hub takes long. To wait for mail is what the user asked for. */
export function reportingSlowCalls({ call }: Client): Client['call'] {
  const explain = (): void => reportWaiting('Waiting for the hub to finish this.');
  return (op, input, signal) =>
    op === 'mail.inbox' ? call(op, input, signal) : explainIfSlow(call(op, input, signal), explain, QUIET_WORK_MS);
}
