import { z } from 'zod';
import type { Failure } from '../../work/events.ts';
import type { ScreenReading } from '../runtime.ts';
import { causeOf } from './causes.ts';

const MINUTE_MS = 60_000;
const MINUTES_IN_A_DAY = 1440;
const RETRY_LINE = /^\s*[\u2800-\u28ff] (.*?)\s*\(Attempt (\d+)\//;
const DIALOG_TITLE = /Usage limit reached|experiencing high demand|spending cap/i;

const errorRecord = z.object({ type: z.literal('error'), content: z.string().startsWith('[API Error') });
const rewindRecord = z.object({ $rewindTo: z.string() });
const answerRecord = z.object({ type: z.literal('gemini') });

export function geminiFailureIn(records: unknown[]): Failure | undefined {
  const since = records.slice(records.findLastIndex((record) => answerRecord.safeParse(record).success) + 1);
  const text = since.flatMap((record) => errorRecord.safeParse(record).data?.content ?? []).at(-1);
  if (text === undefined) return undefined;
  const status = Number(/\\?"code\\?":\s*(\d{3})/.exec(text)?.[1]) || undefined;
  const words = /"message":\s*"((?:[^"\\]|\\.)*)"/.exec(text)?.[1] ?? /^\[API Error: ?(.*?)\]?$/m.exec(text)?.[1];
  return {
    cause: causeOf(text, status),
    detail: `API Error: ${words ?? text}`,
    // It keeps the prompt only if the model had already acted on it.
    promptDropped: since.length === records.length && since.some((record) => rewindRecord.safeParse(record).success),
  };
}

/** Until it gives up, Gemini tells of an outage on its screen alone. */
export function geminiOutageOn(rows: string[], timeZone: string | undefined): ScreenReading {
  const [, words, attempt] = rows.map((row) => RETRY_LINE.exec(row)).findLast(Boolean) ?? [];
  if (words !== undefined) {
    const detail = words.replace(/\s*(Cooling down|Retrying in).*/, '');
    return {
      retrying: { attempt: Number(attempt), failure: { cause: /limit/i.test(words) ? 'limit' : 'overload', detail } },
    };
  }
  const top = rows.findLastIndex((row) => row.startsWith('╭'));
  const isLast = rows.findLast((row) => row.trim() !== '')?.startsWith('╰');
  const lines = rows.slice(top + 1).map((row) => row.replace(/^│|│\s*$/g, '').trim());
  const detail = lines.find(Boolean) ?? '';
  const stopKey = lines.map((line) => /^(?:● )?(\d)\. Stop$/.exec(line)?.[1]).find(Boolean);
  if (top === -1 || !isLast || !DIALOG_TITLE.test(detail) || !stopKey) return {};
  const time = /Access resets at (\d+:\d\d\s[AP]M)/.exec(lines.join(' '))?.[1];
  const failure = { cause: causeOf(detail), detail, resetsAt: time ? nextTimeOfDay(time, timeZone) : undefined };
  return { outageDialog: { failure, stopKey } };
}

/** The end of the next minute that reads so, since the dialog leaves out the seconds. */
function nextTimeOfDay(time: string, timeZone: string | undefined): number | undefined {
  const plain = (text: string): string => text.replace(/\s/g, ' ');
  const format = clockIn(timeZone);
  const thisMinute = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
  for (let minutes = 0; minutes < MINUTES_IN_A_DAY; minutes++) {
    const at = thisMinute + minutes * MINUTE_MS;
    if (plain(format.format(at)) === plain(time)) return at + MINUTE_MS;
  }
  return undefined;
}

function clockIn(timeZone: string | undefined): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { hour: 'numeric', minute: '2-digit', timeZone });
  } catch {
    // TZ may hold a form that Intl does not know.
    return clockIn(undefined);
  }
}
