import { stripVTControlCharacters } from 'node:util';
import { type RecordedEvent, readRecording } from '../../../api/terminal/recording.ts';
import { replayAsText } from '../../../api/terminal/replay.ts';
import { redact } from '../../../lib/text/redact.ts';
import type { Redactor } from '../../../lib/text/redactor.ts';
import { htmlPage } from './html.ts';

// Output this close together is joined into one event, so that a secret is seldom split and missed by the redaction.
const SAME_MOMENT_SECONDS = 0.02;
const MAX_EVENT_LENGTH = 1024 * 1024;

type Recordings = Array<{ file: string; startedAt: string }>;

/** A page with each line of the pane once, in colour. A line that held a secret loses its colours. */
export async function asHtml(title: string, recordings: Recordings, redactor: Redactor): Promise<string> {
  const screens: string[] = [];
  for (const { file } of recordings) screens.push(await replayAsText(file, { styled: true }));
  const styled = screens.join('\n');
  const kept = new Set(redactor.text(stripVTControlCharacters(styled)).split('\n'));
  const lines = styled.split('\n').map((line) => {
    const plain = stripVTControlCharacters(line);
    if (kept.has(plain)) return line;
    // A line from inside a private key does not look like a secret by itself.
    return redact(plain).secrets > 0 ? redact(plain).text : '[redacted]';
  });
  return htmlPage(title, lines.join('\n'));
}

/** asciicast v2, with the agent's launches one after the other. */
export async function asCast(title: string, recordings: Recordings, redactor: Redactor): Promise<string> {
  const events: RecordedEvent[] = [];
  for (const { file } of recordings) {
    const start = events.at(-1)?.[0] ?? 0;
    let first: number | undefined;
    for await (const [seconds, kind, data] of readRecording(file)) {
      first ??= seconds;
      const [at, last] = [Math.round((start + seconds - first) * 1000) / 1000, events.at(-1)];
      if (kind === 'o' && last?.[1] === 'o' && at - last[0] < SAME_MOMENT_SECONDS && last[2].length < MAX_EVENT_LENGTH)
        last[2] += data;
      else if (kind !== 'm') events.push([at, kind, data]);
    }
  }
  // A pane starts at a default size, and gets the console's size a moment later.
  const firstOutput = events.findIndex(([, kind]) => kind === 'o');
  const sizes = events.splice(0, Math.max(0, firstOutput));
  const [width = 80, height = 24] = sizes.at(-1)?.[2].split('x').map(Number) ?? [];
  const timestamp = Math.floor(Date.parse(recordings[0]?.startedAt ?? '') / 1000);
  const header = { version: 2, title, width, height, timestamp, idle_time_limit: 2, env: { TERM: 'xterm-256color' } };
  return [header, ...events.map(([at, kind, data]) => [at, kind, redactor.text(data)])]
    .map((line) => JSON.stringify(line))
    .join('\n');
}
