import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { operate } from '../rig/index.ts';

const SECRET = `ghp_${'a1B2'.repeat(9)}`;

/** Answers with each of `statuses` in turn, and then with 200. */
async function receiver(...statuses) {
  const posts = [];
  const server = createServer(async (request, response) => {
    posts.push({ path: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(statuses.shift() ?? 200, { 'retry-after': '0.01' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const table = (format, more = '') =>
    `[[webhooks]]\nurl = "http://127.0.0.1:${server.address().port}/${format}"\nformat = "${format}"\n${more}\n`;
  return { posts, table };
}

test('an approval, a question and a finished flow are posted, redacted', async () => {
  const { posts, table } = await receiver();
  const { box, human } = await operate({ agents: ['claude'], settings: table('json', 'token = "abc"') });
  await human.send(`@claude [[run: git push origin main # ${SECRET}]]`);
  const { id } = await human.held();
  await box.run('deny', id);
  await box.run('send', '--as', 'ann', '@human which one?');
  await box.run('flow', 'compare', 'x', '--wait');
  await expect
    .poll(() => posts.map(({ body }) => JSON.parse(body)))
    .toMatchObject([
      { event: 'approval', id, agent: 'claude', project: 'repo', text: 'git push origin main # [redacted]' },
      { event: 'question', agent: 'ann', text: '@human which one?' },
      { event: 'flow', title: 'repo: /compare done', text: expect.stringMatching(/^No files changed\..*\nok$/s) },
    ]);
  expect(posts[0].headers.authorization).toBe('Bearer abc');
});

test('each service gets its own shape, within its limit, and nobody is pinged', async () => {
  const { posts, table } = await receiver();
  const { box } = await operate({
    folderName: 'café',
    settings: ['slack', 'discord', 'ntfy'].map((format) => table(format)).join('') + table('telegram', 'chat_id = -42'),
  });
  await box.run('send', '--as', 'ann', `@human <!channel> ${'é'.repeat(9000)}`);
  await expect.poll(() => posts).toHaveLength(4);
  const { slack, discord, telegram, ntfy } = Object.fromEntries(posts.map((post) => [post.path.slice(1), post]));
  expect(JSON.parse(slack.body).text).toMatch(/^café: ann asks\n@human &lt;!channel&gt; é+…$/);
  expect(JSON.parse(discord.body)).toMatchObject({
    content: expect.stringMatching(/^.{2000}$/s),
    allowed_mentions: { parse: [] },
  });
  expect(JSON.parse(telegram.body)).toMatchObject({ chat_id: -42, text: expect.stringMatching(/^.{4096}$/s) });
  expect(Buffer.byteLength(ntfy.body)).toBeLessThanOrEqual(4096);
  expect(ntfy.headers.title).toBe(`=?UTF-8?B?${Buffer.from('café: ann asks').toString('base64')}?=`);
});

test('a busy service is tried again a few times, and a refusal is reported without the address', async () => {
  const { posts, table } = await receiver(429, 200, 500, 500, 500, 500);
  const { box } = await operate({ settings: table('slack') });
  for (const question of ['one', 'two']) await box.run('send', '--as', 'ann', `@human ${question}`);
  await expect.poll(() => box.run('messages')).toMatch(/slack webhook at [\d.:]+ failed: it answered 500/);
  expect(posts).toHaveLength(6);
});

test("a repository's webhook gets nothing until it is trusted", async () => {
  const { posts, table } = await receiver();
  const { box } = await operate();
  box.write('.collab/settings.toml', table('json'));
  await box.run('up');
  await box.run('send', '--as', 'ann', '@human before');
  expect(await box.run('trust')).toContain('127.0.0.1');
  await box.run('send', '--as', 'ann', '@human after');
  await expect.poll(() => posts.map(({ body }) => JSON.parse(body).text)).toEqual(['@human after']);
});
