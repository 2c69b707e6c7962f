import type { Client } from './connect.ts';
import { explainingWait, SILENCE_MS, SLOW_WORK_MS, sayWaiting } from './waiting.ts';

/** Tells the user when a hub that was reached stops answering. A command that ends quickly never asks. */
export function reportSilence({ connection, place }: Client, say: (text: string) => void = sayWaiting): void {
  let unansweredBeats = 0;
  const answered = (): void => {
    unansweredBeats = 0;
  };
  const beat = async (): Promise<void> => {
    unansweredBeats += 1;
    if (unansweredBeats === 1) await connection.call('agents.list', {}).then(answered, answered);
    else if (unansweredBeats === 2) {
      const { subject, fix } = (await import('./lock-holder.ts')).describeHolder(place.root);
      if (unansweredBeats > 0) say(`Waiting for an answer from ${subject}. ${fix}`);
    }
  };
  const timer = setInterval(beat, SILENCE_MS).unref();
  void connection.closed.then(() => clearInterval(timer));
}

/** The client's `call`, which says so when the hub takes long. To wait for mail is what the user asked for. */
export function explainingSlowCalls({ call }: Client): Client['call'] {
  const explain = (): void => sayWaiting('Waiting for the hub to finish this.');
  return (op, input, signal) =>
    op === 'mail.inbox' ? call(op, input, signal) : explainingWait(call(op, input, signal), explain, SLOW_WORK_MS);
}
