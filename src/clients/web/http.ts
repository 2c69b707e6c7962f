import type { IncomingMessage, ServerResponse } from 'node:http';
import { ColabError, type ErrorCode, messageOf } from '../../lib/errors.ts';
import { jsonExcessOf } from '../../lib/text/json-scanner.ts';
import type { Bearer } from './tokens.ts';

// A message may be 1 MB, and JSON's escapes add to it.
const MAX_BODY_BYTES = 2 * 1024 * 1024;
const STATUSES: Record<ErrorCode, number> = { usage: 400, refused: 409, 'no-hub': 503, internal: 500 };

export interface AuthenticatedRequest {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  bearer: Bearer;
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export function sendJson(response: ServerResponse, status: number, data: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' });
  response.end(`${JSON.stringify(data ?? null)}\n`);
}

export function sendError(response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  if (error instanceof HttpError) response.setHeaders(new Map(Object.entries(error.headers)));
  const status = error instanceof HttpError ? error.status : error instanceof ColabError ? STATUSES[error.code] : 500;
  sendJson(response, status, { error: messageOf(error) });
}

export function requireMethod({ method = '' }: IncomingMessage, ...allowed: string[]): void {
  if (!allowed.includes(method))
    throw new HttpError(405, `This takes ${allowed.join(' or ')}, got ${method}.`, { Allow: allowed.join(', ') });
}

export function requireAgent({ agent }: Bearer): void {
  if (!agent) throw new HttpError(403, 'This takes an agent\'s token. Issue one with "colab web token NAME".');
}

export function isJson({ headers }: IncomingMessage): boolean {
  return /^application\/([\w.-]+\+)?json\s*(;|$)/i.test(headers['content-type'] ?? '');
}

export function readText(request: IncomingMessage): Promise<string> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // The excess is read and dropped, since a client that is cut off while sending never sees the 413.
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= MAX_BODY_BYTES) chunks.push(chunk);
      else if (size - chunk.length <= MAX_BODY_BYTES) reject(new HttpError(413, 'The body is over 2 MB.'));
    });
    request.on('end', () => resolve(Buffer.concat(chunks).toString())).on('error', reject);
  });
}

/** An empty body is an empty object. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  const text = await readText(request);
  if (text === '') return {};
  if (!isJson(request)) throw new HttpError(415, 'Send JSON, with "Content-Type: application/json".');
  const excess = jsonExcessOf(text);
  if (excess) throw new HttpError(400, `The body ${excess}.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `The body is not JSON: ${messageOf(error)}`);
  }
}

export function decodePathSegment(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    throw new HttpError(400, `"${part}" is not valid in a URL.`);
  }
}
