import * as z from 'zod';
import type { Webhook } from '../../../settings/schema.ts';

const MAX_REPLY_BYTES = 64 * 1024;
const BODY_TIMEOUT_MS = 2000;
// Telegram answers 400 both to a bad message and to a chat that it cannot reach.
const TELEGRAM_LOST_CHAT = /chat not found|upgraded to a supergroup/i;

const text = z.string().min(1).optional().catch(undefined);
const number = z.number().optional().catch(undefined);

/** The fields in which the supported services, and most others, report a failure. */
const replySchema = z.object({
  ok: z.unknown().optional(),
  success: z.unknown().optional(),
  description: text,
  message: text,
  detail: text,
  error: z.union([z.object({ message: z.string() }).transform(({ message }) => message), text]),
  retry_after: number,
  parameters: z.object({ retry_after: number, migrate_to_chat_id: number }).optional().catch(undefined),
});

export interface PostOutcome {
  /** Unset if the post succeeded. */
  failure?: {
    /** The reason, which may repeat a secret of the URL. */
    why: string;
    /**
     * `temporary`: this post may succeed later. `post`: only another post may. `address`: none will until the user
     * acts.
     */
    kind: 'temporary' | 'post' | 'address';
  };
  /** How long the service asks colab to wait before the next post. */
  waitSeconds?: number;
}

export async function outcomeOf(response: Response, format: Webhook['format']): Promise<PostOutcome> {
  const { status, headers } = response;
  const body = (await startOfBody(response)).trim();
  const reply = parseReply(body);
  const isWebPage = /^<(?:!doctype|html|head|body)/i.test(body) || (/^</.test(body) && isHtml(headers));
  const waitSeconds = reply?.retry_after ?? reply?.parameters?.retry_after ?? waitSecondsIn(headers);
  const isRefused = reply?.ok === false || reply?.success === false || (reply?.error && reply.ok !== true);
  // No chat service answers a post with a web page, but a proxy's login form or a wrong address does.
  if (response.ok && !isRefused && (!isWebPage || format === 'json')) return { waitSeconds };

  const reason = reasonIn(reply, body, isWebPage);
  const answer = status >= 300 && status < 400 ? `${status}, a redirect, which is not followed` : status;
  const why = `it answered ${answer}${response.ok && isWebPage ? ' with a web page' : ''}${reason ? `: ${reason}` : ''}`;
  const isTemporary = [408, 429].includes(status) || status >= 500 || (response.ok && waitSeconds !== undefined);
  if (isTemporary) return { failure: { why, kind: 'temporary' }, waitSeconds };
  // A server of the user's own may answer 401 or 404 only while it is being deployed.
  const isGone =
    status === 410 ||
    (format !== 'json' && [401, 403, 404].includes(status)) ||
    (format === 'telegram' && TELEGRAM_LOST_CHAT.test(reason));
  return { failure: { why, kind: isGone ? 'address' : 'post' }, waitSeconds };
}

function reasonIn(reply: z.output<typeof replySchema> | undefined, body: string, isWebPage: boolean): string {
  if (isWebPage) return /<title>([^<]*)/i.exec(body)?.[1] ?? '';
  const reason = reply?.description ?? reply?.message ?? reply?.error ?? reply?.detail ?? body;
  const movedTo = reply?.parameters?.migrate_to_chat_id;
  return movedTo ? `${reason}, whose chat_id is ${movedTo}` : reason;
}

function isHtml(headers: Headers): boolean {
  return headers.get('content-type')?.includes('html') ?? false;
}

/** `Retry-After` is seconds or a date. Discord also says, with a success, when the next post would be refused. */
function waitSecondsIn(headers: Headers): number | undefined {
  const isUsedUp = headers.get('x-ratelimit-remaining') === '0';
  const asked = headers.get('retry-after') ?? (isUsedUp ? headers.get('x-ratelimit-reset-after') : null);
  if (!asked) return undefined;
  const seconds = Number.isNaN(Number(asked)) ? (Date.parse(asked) - Date.now()) / 1000 : Number(asked);
  return seconds > 0 ? seconds : undefined;
}

function parseReply(body: string): z.output<typeof replySchema> | undefined {
  try {
    return replySchema.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

/** The status already says whether the post arrived, so a body that is endless, stalls or breaks off is no failure. */
async function startOfBody({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  const collector = new WritableStream<Uint8Array>({
    write(chunk, controller) {
      chunks.push(chunk);
      bytes += chunk.length;
      if (bytes >= MAX_REPLY_BYTES) controller.error();
    },
  });
  await body?.pipeTo(collector, { signal: AbortSignal.timeout(BODY_TIMEOUT_MS) }).catch(() => {});
  return Buffer.concat(chunks).toString('utf8', 0, MAX_REPLY_BYTES);
}
