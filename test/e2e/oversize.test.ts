import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { truncateSync } from 'node:fs';
import { request } from 'node:http';
import { createConnection } from 'node:net';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { execa } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { Outbox } from '../../src/hub/links/storage/outbox.ts';
import { openDatabase } from '../../src/hub/store/open.ts';
import { Store } from '../../src/hub/store/store.ts';
import { operate, sandbox } from '../rig/index.ts';
import { host } from '../rig/links.ts';
import { COLAB } from '../rig/sandbox.ts';
import { web } from '../rig/web.ts';

const MB = 1024 * 1024;
const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);

function endless(start = '') {
  return Readable.from(
    (function* () {
      for (yield start; ; ) yield 'y'.repeat(65_536);
    })(),
  );
}

/** Resolves to the next line of a stream, as JSON. */
function lineReader(stream) {
  const lines = createInterface(stream)[Symbol.asyncIterator]();
  return async () => JSON.parse((await lines.next()).value);
}

test('endless standard input is refused by every command that reads it', async () => {
  const box = sandbox();
  for (const command of ['send -', 'note key -', 'flow fix -', 'link join -', 'check --stdin']) {
    const result = await box.attempt(command.split(' '), { input: endless() });
    expect([command, result.exitCode, result.stderr]).toEqual([
      command,
      2,
      expect.stringMatching(/input is over \d+ MB/),
    ]);
  }
});

test('a device or an idle pipe in place of a file is refused, and a pipe with a writer is read', async () => {
  const box = sandbox();
  execFileSync('mkfifo', [box.path('pipe')]);
  const create = ['link', 'create', '--server', 'nats://127.0.0.1:1', '--creds'];
  expect((await box.attempt([...create, '/dev/zero'])).stderr).toContain('/dev/zero: it is over 4 MB');
  expect((await box.attempt([...create, 'pipe'])).stderr).toContain('a pipe that nothing writes to');
  expect((await box.attempt(['restore', 'pipe'])).stderr).toContain('not a regular file');
  execFileSync('mkfifo', [box.path('pipe.md')]);
  expect((await box.attempt(['export', 'chat', 'pipe.md'])).stderr).toContain('a pipe that nothing reads');
  const writing = execa('sh', ['-c', 'head -c 5000000 /dev/zero > pipe'], { cwd: box.repo, reject: false });
  expect((await box.attempt([...create, 'pipe'])).stderr).toContain('pipe: it is over 4 MB');
  await writing;
});

test.each([
  ['deep arrays', `a = ${nested(900)}`, 'nested more than 100 deep'],
  ['arrays too deep for the parser', `a = ${nested(50_000)}`, 'not valid TOML'],
  ['a deep dotted key', `[app]\ntheme${'.a'.repeat(50_000)} = 1`, 'nested more than 100 deep'],
  ['a very long list', `[teams]\na = [${'1,'.repeat(400_000)}]`, 'more than 10,000 values'],
  ['megabytes of comments', '# x\n'.repeat(MB), 'over 1 MB'],
])('settings made of %s are refused by name', async (_, content, reason) => {
  const box = sandbox();
  box.write('.collab/settings.toml', content);
  expect((await box.attempt(['check', 'ls'])).stderr).toMatch(new RegExp(`settings.toml.*${reason}`));
});

test('a huge or deeply nested flow file leaves the other flows working', async () => {
  const { box, human } = await operate();
  box.write('.collab/flows/deep.toml', `description${'.a'.repeat(50_000)} = 1`);
  box.write('.collab/flows/huge.toml', '');
  truncateSync(box.path('.collab/flows/huge.toml'), 3000 * MB);
  const flows = Object.fromEntries((await human.call('flows.definitions', {})).map((flow) => Object.values(flow)));
  expect(flows.deep).toContain('nested more than 100 deep');
  expect(flows.huge).toContain('over 16 MB');
  expect(flows).toHaveProperty('fix');
});

test('colab mcp answers each bad line with an error that has its id, and serves the next', async () => {
  const box = sandbox();
  const server = spawn(process.execPath, [COLAB, 'mcp', '--as', 'ann'], { cwd: box.repo, env: box.env });
  onTestFinished(() => void server.kill());
  const next = lineReader(server.stdout);
  const call = (body) => `"method":"tools/call","params":{"name":"send_message","arguments":{"id":0,"body":${body}}}`;
  const long = call(`"${'\\"'.repeat(6 * MB)}"`);
  for (const [line, id, code, reason] of [
    [`{"jsonrpc":"2.0","id":1,${long}}`, 1, -32600, 'over 8 MB'],
    [`{${long},"jsonrpc":"2.0","id":"last"}`, 'last', -32600, 'over 8 MB'],
    [`{${call(nested(5000))},"jsonrpc":"2.0","id":3}`, 3, -32600, 'nested more than 100 deep'],
    [`{"id":4,${call(`[${'0,'.repeat(MB)}0]`)}}`, 4, -32600, '250,000 values'],
    ['{"id":5}', 5, -32600, 'not a JSON-RPC'],
    ['{"id":', null, -32700, 'not JSON'],
  ]) {
    server.stdin.write(`${line}\n{"jsonrpc":"2.0","id":99,"method":"ping"}\n`);
    let reply = await next();
    // On a slow machine, a refusal without the id comes before the end of the line does.
    if (id === 'last' && reply.id === null) reply = await next();
    expect(reply).toMatchObject({ id, error: { code, message: expect.stringContaining(reason) } });
    expect(await next()).toMatchObject({ id: 99, result: {} });
  }
  server.stdin.write('y'.repeat(9 * MB));
  expect(await next()).toMatchObject({ id: null, error: { code: -32600 } });
  server.stdin.write('\n{"jsonrpc":"2.0","id":6,"method":"ping"}\n');
  expect(await next()).toMatchObject({ id: 6, result: {} });
});

test("the hub's socket refuses a request that is too long or deep, and keeps the connection", async () => {
  const { box, human } = await operate();
  const socket = createConnection(box.read('.collab/session/socket'));
  onTestFinished(() => void socket.destroy());
  const next = lineReader(socket);
  socket.write(`{"id":0,"hello":{"pid":${process.pid}}}\n`);
  await next();
  for (const body of [`"${'x'.repeat(12 * MB)}"`, nested(5000)]) {
    socket.write(`{"id":1,"op":"mail.send","input":{"body":${body}}}\n{"id":2,"op":"notes.list","input":{}}\n`);
    expect(await next()).toMatchObject({
      id: 1,
      error: { code: 'usage', message: expect.stringMatching(/8 MB|nested/) },
    });
    expect(await next()).toEqual({ id: 2, result: [] });
  }
  await expect(human.call('mail.list', { ids: Array(100_000).fill(0) })).rejects.toThrow(/^.{1,1100}$/);
  await expect(human.call('tasks.get', { id: 'x'.repeat(MB) })).rejects.toThrow(/^There is no task .{1,1100}$/);
});

test('every HTTP route refuses JSON that is too deep and a body without end, and goes on', async () => {
  const { box } = await operate();
  const [server, { token }] = [await web(box), await box.json('web', 'token', 'ci')];
  const headers = { 'content-type': 'application/json', authorization: `Bearer ${token}` };
  for (const path of ['/api/mail.send', '/hooks/ci', '/mcp']) {
    const reply = await server.ask(path, { headers, body: `{"body":${nested(5000)}}` });
    expect(reply).toMatchObject({ status: 400, body: { error: 'The body is nested more than 100 deep.' } });
    const posting = request(`${server.origin}${path}`, { method: 'POST', headers }).on('error', () => {});
    endless().pipe(posting);
    expect((await once(posting, 'response'))[0].statusCode).toBe(413);
    posting.destroy();
  }
  expect(await server.status('/api/status')).toBe(200);
});

test('a call too big or deep to judge is denied, and a huge or deep result is heard without its excess', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  await human.ask('@ann [[run: printenv COLAB_LAUNCH > launch]]');
  const socketPath = box.read('.collab/session/socket').replace(/hub$/, 'hook');
  const post = async (kind, body) => {
    const posting = request({ socketPath, path: `/${kind}/${box.read('launch').trim()}`, method: 'POST' });
    posting.on('error', () => {});
    if (typeof body === 'string') posting.end(body);
    else body.pipe(posting);
    // The hub hangs up on a sender that goes on, which may then fail to write before it reads the status.
    const [response] = await once(posting, 'response').catch(() => [{ statusCode: 413 }]);
    posting.destroy();
    return response.statusCode;
  };
  const before = '{"hook_event_name":"PreToolUse","tool_name":"Bash","tool_input":{"command":"ls","x":';
  expect(await post('gate', `${before}${nested(5000)}}}`)).toBe(413);
  expect(await post('gate', endless(`${before}"`))).toBe(413);
  const after = '"hook_event_name":"PostToolUse","tool_name":"Bash","tool_input":{"command":"big"}';
  for (const result of [`"${'line\\n'.repeat(3 * MB)}"`, nested(50_000)])
    expect(await post('report', `{"tool_response":${result},${after}}`)).toBe(200);
  const entries = await human.call('agents.transcript', { name: 'ann' });
  expect(entries.slice(-2).map(({ text }) => text)).toEqual([
    expect.stringMatching(/^line\nline\n.*too large or too deeply nested to keep\.\]$/s),
    expect.stringMatching(/^\[+\n\[The rest/),
  ]);
  expect(await human.call('events.list', { types: ['command.ran'] })).toHaveLength(3);
  expect(await human.ask('@ann [[say: still here]]')).toBe('still here');
  expect(box.read('.collab/session/hub.log')).toBe('');
});

test('mail over a link that is too large or deep is turned away, and the mail behind it arrives', async () => {
  const [near, far] = await Promise.all([host('web'), host('api')]);
  const { id: link } = await near.box.json('link', 'add', far.box.repo);
  await near.box.run('down');
  const store = new Store(openDatabase(near.box.path('.collab/session/colab.db')));
  const mail = {
    ...{ type: 'mail', kind: 'message', from: 'human', thread: 'chat', importance: 'normal', files: [], inlined: '' },
    ...{ awaitsAnswers: false, ackRequired: false, replyRequired: false, recipients: [{ name: 'human', cc: false }] },
    chain: { id: 'c'.repeat(12), round: 0, turns: 0 },
  };
  const oddities = [{ body: 'x'.repeat(5 * MB) }, { body: 'deep', extra: JSON.parse(nested(500)) }, { body: 'plain' }];
  for (const [index, fields] of oddities.entries())
    new Outbox(store, () => {}).broadcast(link, { ...mail, ...fields, id: `${index}`.repeat(12) });
  store.close();
  await near.box.run('up');
  const arrived = async () => (await far.human.messages()).filter(({ from }) => from === 'human@web');
  await expect.poll(arrived).toMatchObject([{ body: 'plain' }]);
});
