import type { Webhook } from '../../../settings/schema.ts';

const HIDDEN = '[redacted]';
// A shorter part of a path, such as `api`, is too likely to be an ordinary word in an error message.
const MIN_SECRET_PART_LENGTH = 6;

export const ESCAPING_ADVICE = 'In a password, write # as %23, / as %2F and ? as %3F';

/** Where to post, with the login moved from the URL to a header. */
export function targetOf({ url: configuredUrl, token, format }: Webhook): { url: URL; authorization?: string } {
  const url = new URL(configuredUrl);
  const login = `${percentDecode(url.username)}:${percentDecode(url.password)}`;
  const basic = login === ':' ? undefined : `Basic ${Buffer.from(login).toString('base64')}`;
  Object.assign(url, { username: '', password: '' });
  // Without `wait`, Discord answers before it has saved the message, and reports no failure.
  if (format === 'discord') url.searchParams.set('wait', 'true');
  return { url, authorization: token ? `Bearer ${token}` : basic };
}

/** In `https://ann:12/34@host`, the password's `/` makes "ann" the host. Some services do have an `@` in the path. */
export function mayHaveSplitLogin({ url }: Webhook): boolean {
  const { pathname, search, hash } = new URL(url);
  return (pathname + search + hash).includes('@');
}

/** Names a webhook in a notice. It shows only the URL's host, and only if that cannot be part of a login. */
export function describeWebhook(webhook: Webhook): string {
  return `${webhook.format} webhook${mayHaveSplitLogin(webhook) ? '' : ` at ${new URL(webhook.url).host}`}`;
}

/** Redacts the webhook's path and login, which a service may repeat in its error message. */
export function withoutSecretsOf(webhook: Webhook, text: string): string {
  const { username, password, host, hostname, pathname, search } = new URL(webhook.url);
  const parts = (pathname + search).split(/[/?&=:@]/);
  const secrets = [
    ...[username, password, webhook.token ?? '', targetOf(webhook).authorization?.split(' ')[1] ?? ''],
    ...(mayHaveSplitLogin(webhook) ? [host, hostname] : []),
    ...(pathname === '/' ? [] : [pathname]),
    ...parts.filter((part) => part.length >= MIN_SECRET_PART_LENGTH),
  ];
  return secrets
    .flatMap((secret) => (secret ? [secret, percentDecode(secret), encodeURIComponent(percentDecode(secret))] : []))
    .sort((a, b) => b.length - a.length)
    .reduce((pieces, secret) => pieces.flatMap((piece) => piece.split(secret)), [text])
    .join(HIDDEN);
}

/** A `%` that starts no escape, as in `50%off`, stands for itself. */
function percentDecode(text: string): string {
  return text.replace(/%[0-7][\da-f]|(?:%[89a-f][\da-f])+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
