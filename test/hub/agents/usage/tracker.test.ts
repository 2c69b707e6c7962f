import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import type { HostedAgent } from '../../../../src/hub/agents/hosted-agent.ts';
import { recordLaunch } from '../../../../src/hub/agents/launch/history.ts';
import { RUNTIMES } from '../../../../src/hub/agents/runtimes/index.ts';
import { Transcripts } from '../../../../src/hub/agents/transcripts/transcripts.ts';
import { UsageTracker } from '../../../../src/hub/agents/usage/tracker.ts';
import { MIGRATIONS } from '../../../../src/hub/store/migrations.ts';
import { Store } from '../../../../src/hub/store/store.ts';
import { temporaryPath } from '../../../rig/folder.ts';

const LATER = '2999-01-01T00:00:00.000Z';
const EARLIER = '2000-01-01T00:00:00.000Z';

const line = (record: object) => `${JSON.stringify(record)}\n`;
const answer = (id: string, usage: object = {}, timestamp = LATER) =>
  line({ type: 'assistant', timestamp, message: { id, usage: { input_tokens: 100, output_tokens: 5, ...usage } } });

function setUp() {
  const folder = temporaryPath('.');
  const store = new Store(new Database(':memory:').exec(MIGRATIONS.join('')));
  onTestFinished(() => store.close());
  const start = (name: string, runtime = 'claude') => {
    const file = join(folder, `${name}.jsonl`);
    recordLaunch(store, name, { name, runtime } as never);
    new Transcripts(folder, store).noteConversationFile(name, name, file);
    const agent = { name, runtime: RUNTIMES[runtime], launch: { id: name } } as HostedAgent;
    return { agent, file };
  };
  return { folder, store, tracker: new UsageTracker(store), start };
}

test("Claude's repeated message counts once, at its last size, and its subagents count", async () => {
  const { folder, tracker, start } = setUp();
  const { agent, file } = start('a');
  const cache = { cache_read_input_tokens: 700, cache_creation_input_tokens: 30 };
  writeFileSync(file, answer('one', cache) + answer('one', cache));
  await tracker.recordNewUsage(agent, null);
  appendFileSync(file, answer('one', { ...cache, output_tokens: 40 }));
  const subagent = join(folder, 'a/subagents/agent-1.jsonl');
  mkdirSync(dirname(subagent), { recursive: true });
  writeFileSync(subagent, answer('two'));
  await tracker.recordNewUsage(agent, null);
  expect(tracker.total({ agent: 'a' })).toEqual({ input: 230, cached: 700, output: 45, cost: null });
});

test('a half-written record waits, a broken one is skipped, and each goes to the flow that was running', async () => {
  const { store, tracker, start } = setUp();
  const { agent, file } = start('a');
  await tracker.recordNewUsage(agent, null);
  const late = answer('two', { note: '日本語'.repeat(30_000) });
  writeFileSync(file, `{"tokens":\n${answer('one')}${late.slice(0, -9)}`);
  await Promise.all([tracker.recordNewUsage(agent, 'first'), tracker.recordNewUsage(agent, 'first')]);
  appendFileSync(file, late.slice(-9));
  await new UsageTracker(store).recordNewUsage(agent, 'second');
  expect([{ flow: 'first' }, { flow: 'second' }, {}].map((filter) => tracker.total(filter).input)).toEqual([
    100, 100, 200,
  ]);
  expect(store.events(['usage.'], 9)).toHaveLength(2);
});

test("a conversation's history is not counted again, in a fork or in a rewritten file", async () => {
  const { tracker, start } = setUp();
  const [a, b] = [start('a'), start('b')];
  const history = answer('before colab', {}, EARLIER) + answer('one');
  writeFileSync(a.file, history);
  await tracker.recordNewUsage(a.agent, null);
  writeFileSync(b.file, history + answer('two', { input_tokens: 7 }));
  await tracker.recordNewUsage(b.agent, null);
  writeFileSync(a.file, answer('one'));
  await tracker.recordNewUsage(a.agent, null);
  expect(tracker.agentsWithUsage(EARLIER).map((agent) => [agent, tracker.total({ agent }).input])).toEqual([
    ['a', 100],
    ['b', 7],
  ]);
  expect(tracker.total({ since: '3000' })).toEqual({ input: 0, cached: 0, output: 0, cost: null });
});

test.each([
  [
    'codex',
    {
      type: 'token_usage_record',
      payload: {
        turn_id: 't',
        response_id: 'r',
        usage: { input_tokens: 100, cached_input_tokens: 60, output_tokens: 9 },
      },
    },
  ],
  ['gemini', { type: 'gemini', id: 'r', tokens: { input: 100, cached: 60, output: 5, thoughts: 4 } }],
])("%s's input leaves out what came from its cache", async (runtime, record) => {
  const { tracker, start } = setUp();
  const { agent, file } = start('a', runtime);
  writeFileSync(file, line({ ...record, timestamp: LATER }).repeat(2));
  await tracker.recordNewUsage(agent, null);
  expect(tracker.total({})).toEqual({ input: 40, cached: 60, output: 9, cost: null });
});
