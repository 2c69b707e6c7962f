import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { geminiOutageOnScreen } from '../../../../src/hub/agents/runtimes/gemini/failures.ts';
import { RUNTIMES } from '../../../../src/hub/agents/runtimes/index.ts';
import { hubInProcess } from '../hub.ts';

/** Hooks and records from the real CLIs, with the scripted model behind them. */
function recorded(cli, name) {
  const lines = readFileSync(join(import.meta.dirname, 'fixtures/work', `${cli}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  return lines.map((line) => JSON.parse(line)).find((each) => each.name === name);
}

/** Plays a recording to a hub, as if it were about a message that was sent just now. */
async function replay(cli, name, afterHook = () => {}) {
  const hub = hubInProcess();
  const { agent, hook } = await hub.start('ann', cli);
  const { hooks, records = [] } = recorded(cli, name);
  const id = hub.mailer.sendFromColab(['ann'], 'hello', { from: 'human' });
  const [, recordedId] = /\[colab message (\w+)/.exec(hooks[0].prompt);
  const file = join(dirname(hub.root), 'records.jsonl');
  const text = JSON.stringify(hooks).replaceAll(recordedId, id).replaceAll(hooks[0].transcript_path, file);
  for (const [index, payload] of JSON.parse(text.replaceAll('/sandbox/repo', hub.root)).entries()) {
    const output = await hook(payload);
    const timestamp = new Date().toISOString();
    if (index === 0)
      writeFileSync(file, records.map((record) => `${JSON.stringify({ ...record, timestamp })}\n`).join(''));
    await afterHook({ hub, agent, payload, output });
  }
  const receipt = () => expect.poll(() => hub.messages.get(id).recipients[0]);
  return { hub, agent, id, receipt };
}

describe.each(['claude', 'codex', 'gemini', 'opencode'])('%s', (cli) => {
  test('the answer is the one that follows the subagent, which is given no mail', async () => {
    const givenToSubagent = [];
    const { hub, id, receipt } = await replay(cli, 'subagent', ({ hub, agent, payload, output }) => {
      if (payload.tool_input?.command !== 'touch x') return;
      expect(agent.describe()).toMatchObject({
        state: 'working',
        subagents: [cli === 'gemini' ? 'generalist' : 'look'],
      });
      hub.mailer.sendFromColab(['ann'], 'now', { from: 'human', importance: 'urgent' });
      givenToSubagent.push(output);
    });
    await receipt().toMatchObject({ state: 'answered' });
    expect(givenToSubagent).toEqual([undefined, undefined]);
    const replies = [...hub.messages.list({ limit: 10 })].filter(({ replyTo }) => replyTo === id);
    expect(replies.map(({ body }) => body)).toEqual([cli === 'gemini' ? 'sent off' : 'ok']);
  });

  test('an expired login fails the message and holds the queue', async () => {
    const { hub, agent, receipt } = await replay(cli, 'login');
    // Codex has no hook for it.
    if (cli === 'codex') agent.work.handle({ type: 'status', signal: 'failed' });
    await receipt().toMatchObject({ state: 'failed', reason: expect.stringMatching(/401|API key/) });
    expect([agent.outage.cause, hub.outages.holdsQueueOf('ann')]).toEqual(['login', true]);
  });
});

test.each([
  ['claude', { resetsAt: 1_798_118_439_000, resumesItself: true }],
  ['codex', { resetsAt: 1_798_118_464_000 }],
  ['gemini', { detail: 'API Error: Usage limit reached' }],
])("a limit is read from %s's records", (cli, expected) => {
  expect(RUNTIMES[cli].failureIn(recorded(cli, 'limit').records)).toMatchObject({ cause: 'limit', ...expected });
});

describe("Gemini's limit dialog", () => {
  const boxed = (...lines) => ['╭────╮', ...lines.map((line) => `│ ${line} │`), '╰────╯'];
  const dialog = boxed(
    'Usage limit reached for gemini-2.5-pro.',
    'Access resets at 3:07 PM JST.',
    '● 1. Switch to flash',
    '  2. Upgrade',
    '  3. Stop',
  );

  test("gives the key that stops, and the reset in the agent's time zone", () => {
    const { failure, stopKey } = geminiOutageOnScreen(dialog, 'Asia/Tokyo').outageDialog;
    expect([stopKey, failure.cause, failure.detail]).toEqual(['3', 'limit', 'Usage limit reached for gemini-2.5-pro.']);
    expect(new Date(failure.resetsAt).toISOString()).toContain('T06:08:00');
  });

  test("is not seen in a command's output, where the key would answer something else", () => {
    expect(
      geminiOutageOnScreen([...dialog, ...boxed('Allow execution?', '● 1. Allow once', '  2. Always')], 'UTC'),
    ).toEqual({});
    expect(geminiOutageOnScreen([...dialog, ' >   Type your message'], 'UTC')).toEqual({});
  });
});
