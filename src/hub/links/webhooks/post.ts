import { messageOf, systemCodeOf } from '../../../lib/errors.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { redact } from '../../../lib/text/redact.ts';
import type { Webhook } from '../../../settings/schema.ts';
import { ESCAPING_ADVICE, mayHaveSplitLogin, targetOf, withoutSecretsOf } from './address.ts';
import { FORMATS, type Notification } from './formats.ts';
import { outcomeOf, type PostOutcome } from './reply.ts';

const TIMEOUT_MS = 10_000;
const MAX_REASON_LENGTH = 300;

/** Posts once, and never throws. The reason for a failure is one line, with no secret of the URL in it. */
export async function post(webhook: Webhook, notification: Notification): Promise<PostOutcome> {
  const outcome = await request(webhook, notification).catch(
    (error): PostOutcome => ({ failure: { why: describeError(error), kind: 'temporary' } }),
  );
  if (!outcome.failure) return outcome;
  const reason = excerpt(redact(withoutSecretsOf(webhook, outcome.failure.why)).text, MAX_REASON_LENGTH);
  const why = reason.replace(/\.$/, '') + (mayHaveSplitLogin(webhook) ? `. ${ESCAPING_ADVICE}` : '');
  return { ...outcome, failure: { ...outcome.failure, why } };
}

async function request(webhook: Webhook, notification: Notification): Promise<PostOutcome> {
  const { headers, body } = FORMATS[webhook.format](notification, webhook);
  const { url, authorization } = targetOf(webhook);
  // The real host is after the "#", so the post would go to a host named by the start of the login.
  if (url.hash.includes('@')) return { failure: { why: 'its url has a # before an @', kind: 'address' } };
  // A redirect would send the text somewhere that the user has not trusted.
  const response = await fetch(url, {
    method: 'POST',
    headers: { ...headers, ...(authorization && { authorization }) },
    body,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  return outcomeOf(response, webhook.format);
}

/** `fetch` itself says only "fetch failed". */
function describeError(error: unknown): string {
  if (error instanceof Error && error.name === 'TimeoutError') return `no answer in ${TIMEOUT_MS / 1000} seconds`;
  const cause = (error instanceof Error && error.cause) || error;
  return messageOf(cause) || (systemCodeOf(cause) ?? messageOf(error));
}
