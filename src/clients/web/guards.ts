import type { IncomingMessage } from 'node:http';
import { HttpError } from './http.ts';
import { type Bearer, findBearer } from './tokens.ts';

const LOOPBACK_NAMES = ['127.0.0.1', 'localhost', '[::1]'];

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

export const SECURITY_HEADERS = new Map([
  ['Content-Security-Policy', CONTENT_SECURITY_POLICY.join('; ')],
  ['X-Content-Type-Options', 'nosniff'],
  ['X-Frame-Options', 'DENY'],
  ['Referrer-Policy', 'no-referrer'],
  ['Cross-Origin-Opener-Policy', 'same-origin'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Cache-Control', 'no-store'],
]);

/** The name in `name[:port]`, as a URL spells it. */
export function hostnameOf(host: string): string | undefined {
  const isPlain = /^([\w.-]+|\[[\da-f:.]+\])(:\d+)?$/i.test(host) && URL.canParse(`http://${host}`);
  return isPlain ? new URL(`http://${host}`).hostname : undefined;
}

/**
 * Refuses an unknown Host, against DNS rebinding, and a request from another site's page. Any port is accepted, so that
 * tunnels work.
 */
export function checkHostAndOrigin({ headers: { host = '', origin } }: IncomingMessage, names: string[]): void {
  if (![...LOOPBACK_NAMES, ...names].includes(hostnameOf(host) ?? ''))
    throw new HttpError(403, `This server does not answer to "${host}". Start it with --allow-host if it should.`);
  if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`)
    throw new HttpError(403, `A page from ${origin} may not use this server.`);
}

/**
 * Reads the token from the Authorization header only: a query ends up in logs, and a browser sends a cookie with any
 * site's request.
 */
export function authenticate({ headers }: IncomingMessage, bearers: Bearer[]): Bearer {
  const token = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  const bearer = token && findBearer(token, bearers);
  if (bearer) return bearer;
  const message = token ? 'This token is wrong or has been revoked.' : 'Send "Authorization: Bearer TOKEN".';
  throw new HttpError(401, message, { 'WWW-Authenticate': 'Bearer realm="colab"' });
}
