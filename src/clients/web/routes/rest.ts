import type { ServerResponse } from 'node:http';
import {
  type InputOf,
  type ListName,
  OPERATIONS,
  type OperationName,
  type OutputOf,
} from '../../../api/operations/index.ts';
import type { Page } from '../../../api/protocol/paging.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { readPatch } from '../../common/read-patch.ts';
import type { ReconnectingClient } from '../../common/reconnecting-client.ts';
import { type AuthenticatedRequest, decodePathSegment, HttpError, readJson, requireMethod, sendJson } from '../http.ts';
import { HTTP_OPERATIONS } from './http-operations.ts';

const MAX_REPLY_BYTES = 8 * 1024 * 1024;

const GET_OPERATIONS = new Map<string, OperationName>([
  ['status', 'hub.status'],
  ['needs', 'hub.needs'],
  ['agents', 'agents.members'],
  ['approvals', 'approvals.list'],
  ['threads', 'threads.list'],
  ['messages', 'mail.list'],
  ['reservations', 'reservations.list'],
  ['tasks', 'tasks.list'],
  ['diffs', 'diffs.list'],
]);

/** Answers `/api/PATH`. */
export async function serveRest(
  authenticated: AuthenticatedRequest,
  path: string,
  client: ReconnectingClient,
): Promise<void> {
  sendJson(authenticated.response, 200, await resultFor(authenticated, path, client));
}

async function resultFor(
  authenticated: AuthenticatedRequest,
  path: string,
  client: ReconnectingClient,
): Promise<unknown> {
  const { request, url } = authenticated;
  const operation = HTTP_OPERATIONS.find((name) => name === path);
  if (operation) {
    requireMethod(request, 'POST');
    return call(authenticated, client, operation, await readJson(request));
  }
  const list = GET_OPERATIONS.get(path);
  const diff = /^diffs\/([^/]+)$/.exec(path)?.[1];
  if (!list && !diff && path !== '') {
    if (Object.hasOwn(OPERATIONS, path)) throw new HttpError(404, `${path} is not offered over HTTP.`);
    throw new HttpError(404, `There is no operation "${path}".${didYouMean(path, [...HTTP_OPERATIONS])}`);
  }
  requireMethod(request, 'GET');
  if (list) return call(authenticated, client, list, inputOf(url.searchParams));
  if (!diff) return HTTP_OPERATIONS.map((name) => ({ name, access: OPERATIONS[name].access }));
  const { patchBase64, ...record } = await call(authenticated, client, 'diffs.get', { id: decodePathSegment(diff) });
  return { ...record, patch: readPatch(Buffer.from(patchBase64, 'base64')) };
}

function inputOf(query: URLSearchParams): object {
  const isNumber = (name: string, value: string): boolean =>
    ['limit', 'before', 'bodyLength'].includes(name) && /^\d+$/.test(value);
  return Object.fromEntries([...query].map(([name, value]) => [name, isNumber(name, value) ? Number(value) : value]));
}

/** The hub checks the input and the caller's rights; this function only picks the HTTP status of a refusal. */
async function call<Name extends OperationName>(
  { response, url, bearer }: AuthenticatedRequest,
  client: ReconnectingClient,
  name: Name,
  input: unknown,
): Promise<OutputOf<Name>> {
  await client.get();
  // Cancel the call if its client disconnects, or a wait for mail would take the next message and lose it.
  if (response.destroyed) throw new HttpError(400, 'The client has left.');
  const onDisconnect = new AbortController();
  response.once('close', () => onDisconnect.abort());
  try {
    const wanted = { bytes: MAX_REPLY_BYTES, after: url.searchParams.get('after') ?? undefined };
    // The hub returns a page if the operation's result is a list, and the plain result otherwise.
    const result: unknown = await client.page(
      name as ListName,
      input as InputOf<ListName>,
      wanted,
      onDisconnect.signal,
    );
    return (isPage(result) ? itemsWithPagingHeaders(result, response, url) : result) as OutputOf<Name>;
  } catch (error) {
    const isOperatorOnly = bearer.agent !== undefined && OPERATIONS[name].access === 'operator';
    throw isOperatorOnly && error instanceof ColabError && error.code === 'refused'
      ? new HttpError(403, error.message)
      : error;
  }
}

function isPage(result: unknown): result is Page<unknown> {
  return result instanceof Object && 'items' in result && 'more' in result;
}

/** The body stays a plain list, so the number of items left out and the next page's URL go in headers. */
function itemsWithPagingHeaders({ items, more, next }: Page<unknown>, response: ServerResponse, url: URL): unknown[] {
  if (more === 0) return items;
  const nextUrl = new URL(url);
  if (next !== undefined) nextUrl.searchParams.set('after', next);
  response.setHeader('Colab-More', more).setHeader('Link', `<${nextUrl.pathname}${nextUrl.search}>; rel="next"`);
  return items;
}
