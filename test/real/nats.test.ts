import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { jetstream } from '@nats-io/jetstream';
import { connect } from '@nats-io/transport-node';
import { expect, onTestFinished, test } from 'vitest';
import { FrameCipher, newRoomKey, newSigningKey, roomNameOf } from '../../src/hub/links/protocol/frame-cipher.ts';
import { readInvite, writeInvite } from '../../src/hub/links/protocol/invite.ts';
import { host, killAndRestart, passedAlong, remoteNames, room } from '../rig/links.ts';
import { certificate, credentials, natsServer } from '../rig/nats.ts';

const NAMES = ['alpha', 'bravo', 'charlie'];

function filesIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path));
  return paths.filter((path) => statSync(path).isFile());
}

const textIn = (folder: string) =>
  filesIn(folder)
    .map((path) => readFileSync(path, 'latin1'))
    .join('');

test('three hubs exchange 1,000 messages while the server and a hub are killed, and the server reads none', async () => {
  const server = await natsServer();
  const { hubs } = await room(server.url, NAMES);
  const sent = NAMES.map(() => NAMES.map(() => []));
  for (let number = 0; number < 1000; number++) {
    const from = number % 3;
    const to = (from + 1 + (number % 2)) % 3;
    // Not waited for, so that it lands among the sends.
    const killed = number === 400 && server.kill();
    if (number === 600) await server.start();
    if (number === 500 || number === 800) hubs[1].human = await killAndRestart(hubs[1].box);
    const body = `confidential ${number}`;
    await hubs[from].human.call('mail.send', { to: [`human@${NAMES[to]}`], body });
    sent[to][from].push(body);
    await killed;
  }
  for (const [index, { human }] of hubs.entries()) {
    const mailFrom = async (sender) =>
      (await human.call('mail.list', { limit: 2000 })).filter(({ from }) => from === sender);
    const received = () =>
      Promise.all(NAMES.map(async (name) => (await mailFrom(`human@${name}`)).map(({ body }) => body)));
    await expect.poll(received).toEqual(sent[index]);
    const lacksReceipt = ({ recipients }) => recipients[0].reason?.startsWith('it has not reached');
    await expect.poll(async () => (await mailFrom('human')).filter(lacksReceipt)).toEqual([]);
    await expect.poll(() => human.call('links.list', {})).toMatchObject([{ connected: true, waiting: 0, rejected: 0 }]);
  }
  await server.kill();
  const stored = textIn(server.folder);
  expect(stored.length).toBeGreaterThan(300_000);
  expect(['confidential', 'presence', 'charlie', '"host"', 'human@'].filter((word) => stored.includes(word))).toEqual(
    [],
  );
});

test('a wrong key, a taken name, a forged sender, a bad payload and a replay are rejected', async () => {
  const server = await natsServer();
  const { hubs, invite } = await room(server.url, ['alpha', 'bravo']);
  const [alpha, bravo] = hubs;
  const { box } = await host('bravo');
  expect((await box.attempt(['link', 'join', invite])).stderr).toContain('The name bravo is taken');
  expect((await box.attempt(['link', 'join', writeInvite(server.url, newRoomKey())])).stderr).toContain('no such room');
  expect((await box.attempt(['link', 'join', invite.slice(0, -9)])).stderr).toContain('That is not an invite');
  expect(await box.run('link', 'list', '--json')).toBe('[]');

  const { roomKey } = readInvite(invite);
  const connection = await connect({ servers: server.url });
  onTestFinished(() => connection.close());
  const publish = (frame) => jetstream(connection).publish(`colab.${roomNameOf(roomKey)}`, frame);
  const frame = (key, sender, seq, body, from = 'human') => {
    const flags = { awaitsAnswers: true, ackRequired: false, replyRequired: false, importance: 'normal' };
    const id = String(seq).padStart(12, '0');
    const mail = { type: 'mail', id, kind: 'message', from, thread: 'chat', body, files: [], inlined: '', ...flags };
    const payload = { ...mail, recipients: [{ name: 'human', cc: false }], chain: { id, round: 0, turns: 0 } };
    const data = Buffer.from(JSON.stringify({ to: 'alpha', payload })).toString('base64');
    return new FrameCipher({ roomKey: key, signingKey }).encrypt(sender, [{ seq, last: true, data }]);
  };
  const signingKey = newSigningKey();
  await publish(frame(newRoomKey(), 'bravo', 100, 'wrong key'));
  await publish(frame(roomKey, 'bravo', 101, 'forged host'));
  await publish(frame(roomKey, 'delta', 1, 'forged name', 'human@bravo'));
  const genuine = frame(roomKey, 'delta', 2, 'genuine');
  await publish(genuine);
  await alpha.human.receipt('000000000002').toMatchObject({ name: 'human' });
  await publish(genuine);
  const big = 'x'.repeat(1024 * 1024);
  await bravo.human.call('mail.send', { to: ['human@alpha'], body: big });
  await expect
    .poll(async () => (await alpha.human.messages()).map(({ from, body }) => [from, body === big || body.slice(0, 20)]))
    .toEqual([
      ['human@delta', 'genuine'],
      ['human@bravo', true],
    ]);
  expect(await alpha.human.call('links.list', {})).toMatchObject([{ rejected: 3 }]);
});

test('credentials and TLS work, and stay out of the invite and the repository', async () => {
  const [tls, login] = [certificate(), credentials()];
  const server = await natsServer(tls.config + login.config);
  const [creds, ca] = [
    ['--creds', login.creds],
    ['--tls-ca', tls.cert],
  ];
  const { hubs, invite } = await room(server.url, ['alpha', 'bravo'], {}, [...creds, ...ca]);
  const [{ box, human }, bravo] = hubs;
  await human.send('@human@bravo hello');
  expect(await bravo.box.json('inbox', '--wait', '20')).toMatchObject([{ from: 'human@alpha' }]);

  const third = (await host('charlie')).box;
  expect((await third.attempt(['link', 'join', invite, ...ca])).stderr).toMatch(/authorization/i);
  expect((await third.attempt(['link', 'join', invite, ...creds])).stderr).toMatch(/certificate/i);
  const content = JSON.parse(Buffer.from(invite.split('.')[1], 'base64url').toString());
  expect(content).toEqual({ server: server.url, roomKey: expect.any(String) });
  const repository = textIn(box.repo);
  expect([login.seed, content.roomKey, 'PRIVATE KEY'].filter((secret) => repository.includes(secret))).toEqual([]);
  const kept = filesIn(join(box.home, '.local/state')).filter((path) => path.includes('/links/'));
  expect(kept.map((path) => statSync(path).mode & 0o777)).toEqual([0o600]);
});

test('a password in the URL is used, and is left out of the invite', async () => {
  const server = await natsServer('authorization { user: ann, password: "open sesame" }');
  const [alpha, bravo] = await Promise.all([host('alpha'), host('bravo')]);
  const url = server.url.replace('//', '//ann:open%20sesame@');
  const made = JSON.parse(await alpha.box.run('link', 'create', '--server', url, '--json'));
  expect([made.address, readInvite(made.invite).server]).toEqual([server.url, server.url]);
  await bravo.box.run('link', 'join', made.invite, '--server', url);
  await remoteNames(alpha.human).toEqual(['human@bravo']);
  await bravo.box.run('link', 'leave');
  await remoteNames(alpha.human).toEqual([]);
});

test('a ring across three hosts stops at the relay limit', async () => {
  const server = await natsServer();
  const { hubs } = await room(server.url, NAMES, { agents: ['ann'], settings: '[app]\nmax_auto_turns = 4' });
  await hubs[0].human.send(passedAlong('ann', ...Array(3).fill(['ann@bravo', 'ann@charlie', 'ann@alpha']).flat()));
  await expect
    .poll(async () => (await hubs[1].human.messages()).at(-1)?.recipients)
    .toMatchObject([
      { name: 'ann@charlie', reason: expect.stringContaining('on charlie: the relay limit is reached') },
    ]);
  expect(await Promise.all(hubs.map(async ({ human }) => (await human.prompts('ann')).length))).toEqual([2, 2, 1]);
});
