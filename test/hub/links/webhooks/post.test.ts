import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeWebhook } from '../../../../src/hub/links/webhooks/address.ts';
import { FORMATS } from '../../../../src/hub/links/webhooks/formats.ts';
import { post } from '../../../../src/hub/links/webhooks/post.ts';
import { WebhookQueue } from '../../../../src/hub/links/webhooks/queue.ts';
import { webhookSchema } from '../../../../src/settings/schema.ts';
import { receiver } from '../../../rig/webhooks.ts';

const news = (text = 'hello', title = 'repo') => ({
  event: 'question',
  id: 'a',
  at: '',
  project: 'repo',
  agent: null,
  title,
  text,
});
const webhook = (url, format = 'json') => webhookSchema.parse({ url, format, chat_id: 1 });
const discord = (text) => JSON.parse(FORMATS.discord(news(text)).body).content.slice('repo\n'.length);

async function outcomeOf(reply, format = 'json') {
  const { host } = await receiver(reply);
  return post(webhook(`http://${host}/hooks/s3cr3t-path`, format), news());
}

async function queueFor(format, ...replies) {
  const { host, posts } = await receiver(...replies);
  const notices = [];
  const queue = new WebhookQueue(webhook(`http://${host}/a`, format), (text) =>
    notices.push(text.split(`${host} `)[1]),
  );
  return { queue, posts, notices };
}

test.each([
  [':TOKEN', ':TOKEN'],
  ['TOKEN', 'TOKEN:'],
  ['ann:50%off', 'ann:50%off'],
  ['ann:100%', 'ann:100%'],
  ['ann:50%face%21', 'ann:50%face!'],
  ['ann%40a.example:a%23b%2F%25', 'ann@a.example:a#b/%'],
  ['ann:p@ss:w rd', 'ann:p@ss:w rd'],
  ['zoë:pä%ß', 'zoë:pä%ß'],
])('the login %s is sent as %s', async (written, sent) => {
  const { host, posts } = await receiver();
  expect(await post(webhook(`http://${written}@${host}/topic`, 'ntfy'), news())).toEqual({});
  expect(posts[0].headers.authorization).toBe(`Basic ${Buffer.from(sent).toString('base64')}`);
});

test('a password that splits the URL is neither named as the host nor left unexplained', async () => {
  const { host, posts } = await receiver([404]);
  for (const sign of '#/') {
    const split = webhook(`http://${host}${sign}rest@127.0.0.1/topic`);
    expect(describeWebhook(split)).toBe('json webhook');
    expect((await post(split, news())).failure.why).toContain('write # as %23');
  }
  expect(posts).toHaveLength(1);
});

const MOVED = 'Bad Request: group chat was upgraded to a supergroup chat';

test.each([
  ['discord', [404, { message: 'Unknown Webhook', code: 10015 }], 'address', '404: Unknown Webhook'],
  ['discord', [400, { content: ['Too long'] }], 'post', '400: {"content":["Too long"]}'],
  ['discord', [200, '<!DOCTYPE html><title>Sign in</title>'], 'post', '200 with a web page: Sign in'],
  ['slack', [410, 'channel_is_archived'], 'address', '410: channel_is_archived'],
  ['slack', [400, 'invalid_payload'], 'post', '400: invalid_payload'],
  ['slack', [200, { ok: false, error: 'not_authed' }], 'post', '200: not_authed'],
  ['telegram', [400, { ok: false, description: 'Bad Request: too long' }], 'post', '400: Bad Request: too long'],
  ['telegram', [400, { ok: false, description: 'chat not found' }], 'address', '400: chat not found'],
  [
    'telegram',
    [400, { ok: false, description: MOVED, parameters: { migrate_to_chat_id: -1009 } }],
    'address',
    `400: ${MOVED}, whose chat_id is -1009`,
  ],
  ['ntfy', [403, { code: 40301, http: 403, error: 'forbidden' }], 'address', '403: forbidden'],
  ['json', [404, 'Cannot POST /hooks/s3cr3t-path'], 'post', '404: Cannot POST [redacted]'],
  ['json', [422, { error: { message: 'no\n"s3cr3t-path".' } }], 'post', '422: no "[redacted]"'],
  ['json', [502, '<html><head><title>Bad Gateway</title>'], 'temporary', '502: Bad Gateway'],
  ['json', [308, '', { location: '/elsewhere' }], 'post', '308, a redirect, which is not followed'],
])('%s answers %j', async (format, reply, kind, why) => {
  expect((await outcomeOf(reply, format)).failure).toEqual({ kind, why: `it answered ${why}` });
});

test.each([['ok'], [{ ok: true }], [{ error: null, message: 'fine' }], [{ error: false }], ['[1]'], ['<html>']])(
  'a 200 with %j is a success',
  async (body) => expect(await outcomeOf([200, body])).toEqual({}),
);

test('a reason repeats no part of the login, and a closed port is named as such', async () => {
  const basic = Buffer.from('zed:50%off ä').toString('base64');
  const { host, close } = await receiver([401, `zed, 50%off ä, 50%25off%20%C3%A4, ${basic}, k3y-value`]);
  const hook = webhook(`http://zed:50%off ä@${host}/?key=k3y-value`);
  expect((await post(hook, news())).failure.why).toBe(`it answered 401: ${Array(5).fill('[redacted]').join(', ')}`);
  await close();
  expect((await post(hook, news())).failure).toEqual({ kind: 'temporary', why: `connect ECONNREFUSED ${host}` });
});

test('an endless or stalled reply is cut off, and its status decides', async () => {
  const endless = (status) => (response) => {
    const write = () => response.write('x'.repeat(65_536));
    response.writeHead(status).on('drain', write);
    write();
  };
  expect(await outcomeOf(endless(200))).toEqual({});
  expect((await outcomeOf(endless(400))).failure.why).toMatch(/^it answered 400: x{200,300}…$/);
  expect(await outcomeOf((response) => response.write('{'))).toEqual({});
});

test.each([
  [[429, '', { 'retry-after': '120' }], 120],
  [[429, { retry_after: 0.25 }, { 'retry-after': '1' }], 0.25],
  [[429, { ok: false, parameters: { retry_after: 34 } }], 34],
  [[200, '', { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset-after': '1.5' }], 1.5],
  [[429, '', { 'retry-after': 'soon' }], undefined],
  [[429, '', { 'retry-after': '-5' }], undefined],
])('the reply %j asks for a wait of %s', async (reply, seconds) => {
  expect((await outcomeOf(reply)).waitSeconds).toBe(seconds);
});

test('a long wait, given as a date, is kept and reported', async () => {
  const headers = { 'retry-after': new Date(Date.now() + 1_810_000).toUTCString() };
  const { queue, posts, notices } = await queueFor('ntfy', [429, { error: 'limit reached' }, headers]);
  for (let number = 0; number < 102; number++) queue.add(news());
  await expect
    .poll(() => notices)
    .toEqual([
      'has 100 posts waiting, so newer ones are dropped.',
      'waits 30m, as asked: it answered 429: limit reached.',
    ]);
  expect(posts).toHaveLength(1);
});

test('each reason is reported once, as text, and so is the recovery', async () => {
  const { queue, notices } = await queueFor('json', [400, 'bad 1'], [400, 'bad 2'], [400, '[a](b) *c*']);
  for (let number = 0; number < 5; number++) queue.add(news());
  await expect
    .poll(() => notices)
    .toEqual([
      'failed: it answered 400: bad 1.',
      'failed: `it answered 400: [a](b) *c*`.',
      'works again. It missed 3 posts.',
    ]);
});

test("Discord's markup is escaped, and its addresses stay whole", async () => {
  expect(discord('<t:0:R> <@1> @everyone :smile: ||a||\n# b\n-# c\n>>> d\n1. e https://a.example/b_c')).toBe(
    '\\<t\\:0:R> \\<@1> \\@everyone \\:smile: \\|\\|a\\|\\|\n\\# b\n\\-# c\n\\>>> d\n1\\. e <https://a.example/b_c>',
  );
  const { host, posts } = await receiver();
  await post(webhook(`http://${host}/a?thread_id=7&wait=false`, 'discord'), news());
  expect(posts[0].path).toBe('/a?thread_id=7&wait=true');
});

test('for Discord, any text fits and reads as its own start', () => {
  const piece = fc.constantFrom('\\', '*', '<', '😀', 'a', '\n# ', ' ', ' http://a.example/_b ');
  fc.assert(
    fc.property(fc.array(piece, { minLength: 1, maxLength: 9 }), fc.integer({ min: 1, max: 900 }), (pieces, times) => {
      const text = pieces.join('').repeat(times);
      const content = discord(text);
      const read = content.replace(/\\(.)|<(http[^>]*)>/g, '$1$2');
      expect([content.length <= 1995, content.isWellFormed()]).toEqual([true, true]);
      expect(read).toBe(read.endsWith('…') ? `${text.slice(0, read.length - 1)}…` : text);
      expect(content.length).toBeGreaterThanOrEqual(Math.min(text.length, 1950));
    }),
    { seed: 8, numRuns: 200 },
  );
});

test('Telegram gets one preformatted block, and ntfy a title that it cannot misread', () => {
  const { text, entities } = JSON.parse(FORMATS.telegram(news('😀 @ann /stop\n'), { chat_id: 1 }).body);
  expect([text, entities]).toEqual(['repo\n😀 @ann /stop', [{ type: 'pre', offset: 0, length: 18 }]]);
  expect(FORMATS.ntfy(news('', '=?a')).headers.title).toBe('=?UTF-8?B?PT9h?=');
});
