import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { OpenResponses } from '../../../src/clients/web/open-responses.ts';

test('a reader that takes nothing for a minute is dropped, and a quiet stream is kept', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const open = new OpenResponses();
  const connect = async () => {
    get({ host: '127.0.0.1', port: server.address().port }, (unread) => unread.on('error', () => {})).on(
      'error',
      () => {},
    );
    const [, response] = await once(server, 'request');
    open.add({ response, bearer: { hash: 'a' } });
    return response;
  };
  const [stuck, quiet] = [await connect(), await connect()];
  stuck.write(Buffer.alloc(64 * 1024 * 1024));
  open.sweep(['a']);
  expect(stuck.destroyed).toBe(false);
  open.sweep(['a'], performance.now() + 61_000);
  expect([stuck.destroyed, quiet.destroyed]).toEqual([true, false]);
});
