import type { IncomingMessage } from 'node:http';
import { parseJson } from '../../../lib/text/decode.ts';
import { type JsonMember, JsonScanner } from '../../../lib/text/json-scanner.ts';

const MAX_PAYLOAD_LENGTH = 16 * 1024 * 1024;
/** A report hook's payload is scanned up to this length, to find the fields that follow a large one. */
const MAX_REPORT_LENGTH = 256 * 1024 * 1024;
const KEPT_LENGTH = 32 * 1024;

/** `refusal` is an HTTP status. */
export type HookBody = { payload: unknown } | { refusal: 400 | 413 };

/**
 * Reads a hook's JSON. A gate hook that is past the limits is refused, since the gate must see the whole call.
 * Any other hook reports what has already happened, and the turn depends on it, so its large fields are shortened.
 */
export function readHookBody(request: IncomingMessage, isGate: boolean): Promise<HookBody> {
  const scanner = new JsonScanner(isGate ? 0 : MAX_PAYLOAD_LENGTH);
  let [text, length] = ['', 0];
  const isWithinLimits = (): boolean => length <= MAX_PAYLOAD_LENGTH && scanner.excess === undefined;
  return new Promise((resolve) => {
    const take = (chunk: string): void => {
      length += chunk.length;
      scanner.feed(chunk);
      text = isWithinLimits() ? text + chunk : '';
      if (isGate ? isWithinLimits() : length <= MAX_REPORT_LENGTH) return;
      request.off('data', take).off('end', finish).pause();
      resolve({ refusal: 413 });
    };
    const finish = (): void => {
      if (!isWithinLimits() && scanner.isComplete) text = `{${scanner.members.map(shortenedMember).join(',')}}`;
      const payload = parseJson(text);
      resolve(payload === undefined ? { refusal: 400 } : { payload });
    };
    // A CLI that is stopped or interrupted may leave its hook with part of a payload, or none.
    request.on('error', () => resolve({ refusal: 400 }));
    request.setEncoding('utf8').on('data', take).on('end', finish);
  });
}

function shortenedMember({ key, text, isUsable }: JsonMember): string {
  if (isUsable) return `"${key}":${text}`;
  if (key === 'tool_input') return `"${key}":{}`;
  const start = text.slice(0, KEPT_LENGTH);
  // The cut may fall inside an escape, which is at most six characters long.
  const unquoted = parseJson(`${start.replace(/\\+[^\\]{0,5}$/, '')}"`);
  const note = '[The rest was too large or too deeply nested to keep.]';
  return `"${key}":${JSON.stringify(`${typeof unquoted === 'string' ? unquoted : start}\n${note}`)}`;
}
