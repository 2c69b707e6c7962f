import { finished } from 'node:stream';
import type { RepositoryLocation } from '../../../api/location/repository.ts';
import { connectToRunningHub } from '../connect.ts';
import { type AuthenticatedRequest, requireMethod } from '../http.ts';

const HEARTBEAT_MS = 15_000;
const MAX_BUFFERED_BYTES = 1024 * 1024;

/**
 * Streams the hub's events as server-sent events. The stream ends when the hub stops, so that the reader knows to
 * reconnect and read the state again.
 */
export async function serveEvents(
  { request, response, url, bearer }: AuthenticatedRequest,
  location: RepositoryLocation,
): Promise<void> {
  requireMethod(request, 'GET');
  const types = (url.searchParams.get('types') ?? '').split(',');
  const { connection, call } = await connectToRunningHub(location, bearer.agent);
  const write = (text: string): void => {
    if (!response.headersSent) response.writeHead(200, { 'Content-Type': 'text/event-stream' });
    if (response.writableLength > MAX_BUFFERED_BYTES) response.destroy();
    else if (!response.writableEnded) response.write(`${text}\n\n`);
  };
  const heartbeat = setInterval(() => write(': alive'), HEARTBEAT_MS);
  finished(response, () => {
    clearInterval(heartbeat);
    connection.close();
  });
  connection.onEvent = (event) => {
    if (types.some((type) => event.type.startsWith(type))) write(`data: ${JSON.stringify(event)}`);
  };
  await call('events.subscribe', {});
  write(': subscribed');
  void connection.closed.then(() => response.end());
}
