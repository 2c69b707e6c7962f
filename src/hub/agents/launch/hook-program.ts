// A program that posts a hook's payload from standard input to the hub, and prints the reply.
// A hook runs it where there is no curl, or the hub's socket is missing.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';

const MAX_WAIT_FOR_HUB_MS = 5000;
const RETRY_MS = 50;

const [firstSocket = '', path, socketListFile = ''] = process.argv.slice(2);

function post(socketPath: string): void {
  const hookRequest = request({ socketPath, path, method: 'POST' }, (response) => {
    if (response.statusCode !== 200) process.exit(1);
    response.on('error', () => process.exit(1)).pipe(process.stdout);
  });
  hookRequest.on('error', () => process.exit(1));
  process.stdin.pipe(hookRequest);
}

/**
 * A logout can delete the sockets.
 * The hub then listens again, perhaps in another folder, and writes where in `socketListFile`.
 */
function postOnceListening(): void {
  const listedSockets = existsSync(socketListFile) ? readFileSync(socketListFile, 'utf8').split('\n') : [];
  const socket = [firstSocket, ...listedSockets.map((line) => line.replace(/hub$/, 'hook'))].find(isOwnedByUser);
  if (socket !== undefined) post(socket);
  else if (listedSockets.length > 0 && performance.now() < MAX_WAIT_FOR_HUB_MS) setTimeout(postOnceListening, RETRY_MS);
  else process.exit(1);
}

function isOwnedByUser(socket: string): boolean {
  return existsSync(socket) && statSync(socket).uid === process.getuid?.();
}

postOnceListening();
