import * as z from 'zod';
import { causeOf } from '../common/failure-causes.ts';
import type { ScreenReading } from '../runtime.ts';
import type { ProviderFailure } from '../work-events.ts';

const MINUTE_MS = 60_000;
const MINUTES_IN_A_DAY = 1440;
const RETRY_LINE = /^\s*[\u2800-\u28ff] (.*?)\s*\(Attempt (\d+)\//;
// With its default settings, Gemini shows no attempt number for an overloaded request, but this
// line from the third attempt on.
const SLOW_LINE = /^\s*[\u2800-\u28ff] This is taking a bit longer/;
const LIMIT_WORDS = /Usage limit reached|\/stats model|spending cap/i;

const errorRecord = z.object({ type: z.literal('error'), content: z.string().startsWith('[API Error') });
const answerRecord = z.object({ type: z.literal('gemini') });

export function geminiFailureIn(records: unknown[]): ProviderFailure | undefined {
  const afterLastAnswer = records.slice(records.findLastIndex((record) => answerRecord.safeParse(record).success) + 1);
  const text = afterLastAnswer.flatMap((record) => errorRecord.safeParse(record).data?.content ?? []).at(-1);
  if (text === undefined) return undefined;
  const status = Number(/\\?"code\\?":\s*(\d{3})/.exec(text)?.[1]) || undefined;
  const words = /"message":\s*"((?:[^"\\]|\\.)*)"/.exec(text)?.[1] ?? /^\[API Error: ?(.*?)\]?$/m.exec(text)?.[1];
  return { cause: causeOf(text, status), detail: `API Error: ${words ?? text}` };
}

/** Gemini takes a failed prompt out of its conversation again, unless its model had already acted on the prompt. */
export function geminiDroppedPrompt(records: unknown[]): boolean {
  return !records.some((record) => answerRecord.safeParse(record).success);
}

/** Until it gives up, Gemini reports an outage only on its screen. */
export function geminiOutageOnScreen(rows: string[], timeZone: string | undefined): ScreenReading {
  const [, words, attempt] = rows.map((row) => RETRY_LINE.exec(row)).findLast(Boolean) ?? [];
  if (words !== undefined) {
    const detail = words.replace(/\s*(Cooling down|Retrying in).*/, '');
    return {
      retrying: { attempt: Number(attempt), failure: { cause: /limit/i.test(words) ? 'limit' : 'overload', detail } },
    };
  }
  if (rows.some((row) => SLOW_LINE.test(row)))
    return {
      retrying: { attempt: 3, failure: { cause: 'overload', detail: 'its requests fail, and it keeps trying' } },
    };
  const lines = lastBoxIn(rows);
  const text = lines.join(' ');
  const stopKey = lines.map((line) => /^(?:● )?(\d)\. Stop$/.exec(line)?.[1]).find(Boolean);
  if (!stopKey || !/\d\. (Keep trying|Switch to )/.test(text)) return {};
  const time = /Access resets at (\d+:\d\d\s[AP]M)/.exec(text)?.[1];
  // A small pane cuts off the top of the dialog.
  const isLimit = LIMIT_WORDS.test(text);
  const failure: ProviderFailure = {
    cause: isLimit ? 'limit' : 'overload',
    detail: isLimit ? (/Usage limit reached.*?\.(?= |$)/.exec(text)?.[0] ?? 'Usage limit reached') : (lines[0] ?? ''),
    resetsAt: time ? nextTimeOfDay(time, timeZone) : undefined,
  };
  return { outageDialog: { failure, stopKey } };
}

/** The lines of the box at the very end of the screen, where only a dialog can be. */
function lastBoxIn(rows: string[]): string[] {
  const bottom = rows.findLastIndex((row) => row.trim() !== '');
  if (!rows[bottom]?.startsWith('╰')) return [];
  const above = rows.slice(0, bottom);
  const inside = above.slice(above.findLastIndex((row) => !row.startsWith('│')) + 1);
  return inside.map((row) => row.replace(/^│|│\s*$/g, '').trim()).filter(Boolean);
}

/** When the clock next shows `time`. The dialog leaves out the seconds, so this is the end of that minute. */
function nextTimeOfDay(time: string, timeZone: string | undefined): number | undefined {
  const withPlainSpaces = (text: string): string => text.replace(/\s/g, ' ');
  const format = timeFormatIn(timeZone);
  const thisMinute = Math.floor(Date.now() / MINUTE_MS) * MINUTE_MS;
  for (let minutes = 0; minutes < MINUTES_IN_A_DAY; minutes++) {
    const at = thisMinute + minutes * MINUTE_MS;
    if (withPlainSpaces(format.format(at)) === withPlainSpaces(time)) return at + MINUTE_MS;
  }
  return undefined;
}

function timeFormatIn(timeZone: string | undefined): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { hour: 'numeric', minute: '2-digit', timeZone });
  } catch {
    // TZ may hold a form that Intl does not know.
    return timeFormatIn(undefined);
  }
}
