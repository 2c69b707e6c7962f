// The hook client for when there is no curl, or the hub's socket is missing: posts standard input and prints the reply.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';

const PATIENCE_MS = 5000;
const RETRY_MS = 50;

const [firstSocket = '', path, note = ''] = process.argv.slice(2);

function post(socketPath: string): void {
  const posting = request({ socketPath, path, method: 'POST' }, (response) => {
    if (response.statusCode !== 200) process.exit(1);
    response.on('error', () => process.exit(1)).pipe(process.stdout);
  });
  posting.on('error', () => process.exit(1));
  process.stdin.pipe(posting);
}

/** After a logout the hub listens again, perhaps in another folder, which it writes in its note. */
function postOnceListening(): void {
  const noted = existsSync(note) ? readFileSync(note, 'utf8').split('\n') : [];
  const socket = [firstSocket, ...noted.map((line) => line.replace(/hub$/, 'hook'))].find(isOwn);
  if (socket !== undefined) post(socket);
  else if (noted.length > 0 && performance.now() < PATIENCE_MS) setTimeout(postOnceListening, RETRY_MS);
  else process.exit(1);
}

function isOwn(socket: string): boolean {
  return existsSync(socket) && statSync(socket).uid === process.getuid?.();
}

postOnceListening();
