import type { Webhook } from '../../../settings/schema.ts';

const HIDDEN = '[redacted]';
// A shorter part of a path, such as `api`, is too likely to be an ordinary word of a reason.
const MIN_SECRET_PART = 6;

export const ESCAPING_ADVICE = 'In a password, write # as %23, / as %2F and ? as %3F';

/** Where to post, with the login moved from the URL to a header. */
export function targetOf({ url: written, token, format }: Webhook): { url: URL; authorization?: string } {
  const url = new URL(written);
  const login = `${decoded(url.username)}:${decoded(url.password)}`;
  const basic = login === ':' ? undefined : `Basic ${Buffer.from(login).toString('base64')}`;
  Object.assign(url, { username: '', password: '' });
  // Without it, Discord answers before it has saved the message, and reports no failure.
  if (format === 'discord') url.searchParams.set('wait', 'true');
  return { url, authorization: token ? `Bearer ${token}` : basic };
}

/** In `https://ann:12/34@host`, the password's `/` makes "ann" the host. Some services do have an `@` in the path. */
export function mayHaveSplitLogin({ url }: Webhook): boolean {
  const { pathname, search, hash } = new URL(url);
  return (pathname + search + hash).includes('@');
}

/** For a notice. Of the address it gives only the host, and only where that cannot be part of a login. */
export function describeWebhook(webhook: Webhook): string {
  return `${webhook.format} webhook${mayHaveSplitLogin(webhook) ? '' : ` at ${new URL(webhook.url).host}`}`;
}

/** A service may repeat the path or the login in its reason. */
export function withoutSecretsOf(webhook: Webhook, text: string): string {
  const { username, password, host, hostname, pathname, search } = new URL(webhook.url);
  const parts = (pathname + search).split(/[/?&=:@]/);
  const secrets = [
    ...[username, password, webhook.token ?? '', targetOf(webhook).authorization?.split(' ')[1] ?? ''],
    ...(mayHaveSplitLogin(webhook) ? [host, hostname] : []),
    ...(pathname === '/' ? [] : [pathname]),
    ...parts.filter((part) => part.length >= MIN_SECRET_PART),
  ];
  return secrets
    .flatMap((secret) => (secret ? [secret, decoded(secret), encodeURIComponent(decoded(secret))] : []))
    .sort((a, b) => b.length - a.length)
    .reduce((pieces, secret) => pieces.flatMap((piece) => piece.split(secret)), [text])
    .join(HIDDEN);
}

/** A `%` that starts no escape, as in `50%off`, stands for itself. */
function decoded(text: string): string {
  return text.replace(/%[0-7][\da-f]|(?:%[89a-f][\da-f])+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}
