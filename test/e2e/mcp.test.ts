import { ResourceUpdatedNotificationSchema } from '@modelcontextprotocol/sdk/types.js';
import { parse } from 'smol-toml';
import { expect, test } from 'vitest';
import { briefingFor } from '../../src/hub/agents/launch/briefing.ts';
import { RUNTIMES } from '../../src/hub/agents/runtimes/index.ts';
import { operate, sandbox } from '../rig/index.ts';
import { mcpClient, tool } from '../rig/mcp.ts';

async function pair() {
  const box = sandbox();
  const [ann, bob] = await Promise.all([mcpClient(box, 'ann'), mcpClient(box, 'bob')]);
  return { box, ann, bob };
}

test('the tools and the briefing stay within their budget', async () => {
  const listing = await (await mcpClient(sandbox(), 'ann')).listTools();
  expect(listing.tools.length).toBeLessThanOrEqual(16);
  expect(JSON.stringify(listing).length).toBeLessThanOrEqual(8000);
  for (const runtime of Object.values(RUNTIMES)) {
    expect(
      briefingFor({ name: 'n'.repeat(32), role: 'reviewer' }, '', runtime?.typing.briefingCaveat).length,
    ).toBeLessThanOrEqual(2000);
  }
});

test('a message carries its subject, cc, flags and files, and a reply and an acknowledgement come back', async () => {
  const { box, ann, bob } = await pair();
  const request = { subject: 'Adding', body: 'Look.', importance: 'high', ack_required: true, reply_required: true };
  const sent = await ann.use('send_message', { ...request, to: ['bob'], cc: ['human'], files: ['src/add.js:1'] });
  expect(sent).toMatchObject({ thread: 'Adding', to: ['bob', 'human'] });

  const { messages } = await bob.use('fetch_inbox');
  expect(messages).toMatchObject([{ ...request, from: 'ann', attachments: expect.stringContaining('a + b') }]);
  expect(await bob.use('fetch_inbox')).toEqual({ messages: [] });
  await bob.use('acknowledge_message', { id: sent.id });
  expect(await bob.use('send_message', { reply_to: sent.id, body: 'Fine.' })).toMatchObject({
    thread: 'Adding',
    to: ['ann'],
  });

  const [first, reply] = await box.json('messages', '--thread', 'Adding');
  expect(first.recipients).toMatchObject([
    { name: 'bob', state: 'answered', acknowledged: true },
    { name: 'human', cc: true },
  ]);
  expect(reply.replyTo).toBe(sent.id);
  expect((await ann.use('read_thread', { thread: 'Adding' })).messages).toHaveLength(2);
  expect((await ann.use('search_messages', { query: 'from:bob' })).messages).toMatchObject([{ body: 'Fine.' }]);
});

test('fetch_inbox and colab inbox wait for mail', async () => {
  const { box, ann, bob } = await pair();
  const waiting = [bob.use('fetch_inbox', { wait_seconds: 50 }), box.json('inbox', '--wait', '50')];
  await ann.use('send_message', { to: ['bob', 'human'], body: 'Now.' });
  expect(await Promise.all(waiting)).toMatchObject([{ messages: [{ body: 'Now.' }] }, [{ body: 'Now.' }]]);
});

test('a wait that is cancelled takes no mail', async () => {
  const { ann, bob } = await pair();
  const waiting = bob.callTool({ name: 'fetch_inbox', arguments: { wait_seconds: 50 } }, undefined, { timeout: 300 });
  await expect(waiting).rejects.toThrow('timed out');
  await bob.use('list_agents');
  await ann.use('send_message', { to: ['bob'], body: 'Kept.' });
  expect((await bob.use('fetch_inbox')).messages).toHaveLength(1);
});

test('channels and wildcard topics reach those who joined, until they leave', async () => {
  const { box, ann, bob } = await pair();
  await bob.use('subscribe', { topic: '#dev' });
  await bob.use('subscribe', { topic: 'ci.*.failed' });
  const reaches = async (topic) => (await ann.use('send_message', { to: [topic], body: 'x' })).to;
  expect([await reaches('#dev'), await reaches('#ci.web.failed'), await reaches('#ci.failed')]).toEqual([
    ['bob'],
    ['bob'],
    [],
  ]);
  expect(await box.json('send', '#dev from the composer')).toMatchObject({ thread: '#dev', to: ['bob'] });
  await bob.use('subscribe', { topic: '#dev', leave: true });
  expect(await reaches('#dev')).toEqual([]);
});

test('resources are read, and tell their subscribers of a change', async () => {
  const { ann, bob } = await pair();
  const updated = new Set();
  bob.setNotificationHandler(ResourceUpdatedNotificationSchema, ({ params }) => void updated.add(params.uri));
  const uris = [...(await bob.listResources()).resources.map(({ uri }) => uri), 'colab://threads/chat'];
  for (const uri of uris) await bob.subscribeResource({ uri });
  await ann.use('send_message', { to: ['bob'], body: 'Hello.' });
  await ann.use('reserve_files', { paths: ['src/**'] });
  await ann.use('set_status', { status: 'busy' });
  await expect.poll(() => updated).toEqual(new Set(uris));
  const read = async (uri) => JSON.parse((await bob.readResource({ uri })).contents[0].text);
  expect(await read('colab://inbox')).toMatchObject([{ body: 'Hello.' }]);
  expect(await read('colab://agents')).toMatchObject([
    { name: 'ann', status: 'busy', reserved: ['src/**'] },
    { name: 'bob', queued: 1 },
  ]);
});

test('bad input is refused with what was wrong', async () => {
  const { box, ann } = await pair();
  await expect(ann.use('send_message', { to: ['bo'], body: 'x' })).rejects.toThrow('Did you mean @bob?');
  await expect(ann.use('send_message', { to: ['bob'], body: 'x', from: 'human' })).rejects.toThrow('from');
  await expect(ann.use('acknowledge_message', { id: 'zzz' })).rejects.toThrow('No message');
  expect(await box.attempt(['mcp'])).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--as') });
  expect(await box.attempt(['mcp', '--as', 'human'])).toMatchObject({ exitCode: 2 });
});

test('a client outlives a restart of the hub', async () => {
  const { box, ann, bob } = await pair();
  await ann.use('send_message', { to: ['bob'], body: 'Before.' });
  await box.run('down');
  expect((await bob.use('fetch_inbox')).messages).toMatchObject([{ body: 'Before.' }]);
});

test('a call that comes before its server has seen the hub stop is made once, on the next hub', async () => {
  const { box, ann } = await pair();
  await ann.use('list_agents');
  const { pid } = ann.transport;
  process.kill(pid, 'SIGSTOP');
  const sending = ann.use('send_message', { to: ['bob'], body: 'Once.' });
  await box.run('down').finally(() => process.kill(pid, 'SIGCONT'));
  await sending;
  expect(await box.json('messages')).toMatchObject([{ body: 'Once.' }]);
});

test("mcp config prints each client's own form", async () => {
  const box = sandbox();
  const args = expect.arrayContaining(['mcp', '--as', '--repo', box.repo]);
  for (const client of ['claude', 'gemini', 'Cursor']) {
    expect(JSON.parse(await box.run('mcp', 'config', client)).mcpServers.colab.args).toEqual(args);
  }
  expect(JSON.parse(await box.run('mcp', 'config', 'vscode')).servers.colab).toMatchObject({ type: 'stdio', args });
  expect(parse(await box.run('mcp', 'config', 'codex')).mcp_servers.colab.args).toEqual(args);
});

test('mail that a hosted agent fetches, or gets mid-turn, is not typed as well', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  const turn = await human.send(
    `@claude ${tool('fetch_inbox', { wait_seconds: 50 })} [[run: until [ -e go ]; do sleep 0.05; done]]`,
  );
  await human.receipt(turn).toMatchObject({ state: 'delivered' });
  const fetched = await box.json('send', '--as', 'ann', '@claude for the inbox');
  await human.receipt(fetched.id).toMatchObject({ state: 'delivered', reason: 'fetched' });
  await human.agent('claude').toMatchObject({ activity: expect.stringContaining('until') });
  const urgent = await box.json('send', '--as', 'ann', '--importance', 'urgent', '@claude the build is red');
  box.write('go', '');
  await human.receipt(urgent.id).toMatchObject({ state: 'delivered', reason: 'mid-turn' });
  await human.ask('@claude last');
  await human.sees('claude', 'the build is red');
  expect(await human.prompts('claude')).toHaveLength(2);
});

test('a copy wakes nobody, and goes with the next message', async () => {
  const { box, human } = await operate({ agents: ['claude', 'codex'] });
  await human.answerTo((await box.json('send', '--cc', 'codex', '@claude for your information')).id);
  expect(await human.prompts('codex')).toEqual([]);
  await human.ask('@codex hello');
  await human.sees('codex', 'for your information');
});

test('mail that hosted agents send and fetch by tool stops at the relay limit', async () => {
  const { human } = await operate({ agents: ['claude', 'codex'], settings: '[app]\nmax_auto_turns = 3' });
  const [wait, mail] = [
    tool('fetch_inbox', { wait_seconds: 50 }),
    (to) => tool('send_message', { to: [to], body: 'thanks' }),
  ];
  await human
    .receipt(await human.send(`@codex ${(wait + mail('claude')).repeat(5)}`))
    .toMatchObject({ state: 'delivered' });
  await human.send(`@claude ${(mail('codex') + wait).repeat(5)}`);
  await expect.poll(() => human.call('hub.needs', {})).toMatchObject([{ kind: 'paused' }]);
  expect((await human.messages()).filter(({ body }) => body === 'thanks')).toHaveLength(4);
});
