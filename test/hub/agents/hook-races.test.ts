import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listNeeds } from '../../../src/hub/server/needs.ts';
import { hubInProcess } from './hub.ts';

const call = (event, more = {}) => ({
  hook_event_name: event,
  tool_name: 'Bash',
  tool_input: { command: 'true' },
  ...more,
});
const promptFor = (id, more = {}) => ({
  hook_event_name: 'UserPromptSubmit',
  prompt: `[colab message ${id} from human]`,
  ...more,
});
const stop = (more = {}) => ({ hook_event_name: 'Stop', last_assistant_message: 'done', ...more });
const isDenial = (output) => output?.hookSpecificOutput?.permissionDecision === 'deny';

/** Two agents in one tree, the second in a turn, so that each call of the first waits for a snapshot. */
async function twoAgents() {
  const hub = hubInProcess();
  const other = await hub.start('other');
  await other.hook({ hook_event_name: 'UserPromptSubmit', prompt: 'work' });
  const send = (to, importance = 'normal') => hub.mailer.sendFromColab([to], 'hello', { from: 'human', importance });
  const stateOf = (id) => hub.messages.get(id).recipients[0].state;
  const repliesTo = (id) => [...hub.messages.list({ limit: 1000 })].filter(({ replyTo }) => replyTo === id);
  /** Keeps every snapshot waiting until the function that it returns is called. */
  function stallSnapshots() {
    const { promise, resolve } = withResolvers();
    for (const method of ['toolBegan', 'toolEnded', 'turnEnded']) {
      const real = hub.diffs[method].bind(hub.diffs);
      vi.spyOn(hub.diffs, method).mockImplementation((...args) => promise.then(() => real(...args)));
    }
    return resolve;
  }
  return { ...hub, send, stateOf, repliesTo, stallSnapshots };
}

function withResolvers() {
  let resolve = () => {};
  const promise = new Promise((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}

test('however hooks, hang-ups and a halt are shuffled, delayed and dropped, the promises hold', async () => {
  const { start, roster, halt, send, stateOf, repliesTo } = await twoAgents();
  const step = fc.record({
    at: fc.integer({ min: 0, max: 60 }),
    isLost: fc.integer({ min: 0, max: 9 }).map((roll) => roll === 0),
    closesAfter: fc.option(fc.integer({ min: 0, max: 15 }), { freq: 2 }),
  });
  let round = 0;
  const property = fc.asyncProperty(fc.array(step, { minLength: 11, maxLength: 11 }), async (fates) => {
    const name = `ann${round++}`;
    const { agent, hook } = await start(name);
    const [typed, urgent] = [send(name), send(name, 'urgent')];
    const [main, sub] = [{ prompt_id: name }, { prompt_id: name, agent_id: 'sub' }];
    const payloads = [
      promptFor(typed, main),
      call('PreToolUse', main),
      call('PostToolUse', main),
      { hook_event_name: 'SubagentStart', ...sub },
      promptFor(urgent, sub),
      call('PreToolUse', sub),
      call('PostToolUse', sub),
      { hook_event_name: 'SubagentStop', ...sub },
      stop(main),
      stop({ prompt_id: `${name} again` }),
      'halt',
    ];
    const endings = [];
    const noteEnd = (ended, turn) => ended === agent && endings.push(turn);
    roster.on('turnEnded', noteEnd);
    const heardByMain = [];
    const ranAfterHalt = [];
    await Promise.all(
      payloads.map(async (payload, index) => {
        const { at, isLost, closesAfter } = fates[index];
        if (isLost) return;
        await sleep(at);
        if (payload === 'halt') return halt.begin('human');
        const hookClosed = closesAfter === null ? new AbortController().signal : AbortSignal.timeout(closesAfter);
        const output = await hook(payload, hookClosed);
        if (!hookClosed.aborted && !payload.agent_id) heardByMain.push(JSON.stringify(output ?? ''));
        if (payload.hook_event_name === 'PreToolUse' && halt.current && !isDenial(output)) ranAfterHalt.push(payload);
      }),
    );
    await agent.turnEvents.allEmitted;
    expect(ranAfterHalt).toEqual([]);
    expect(stateOf(urgent) === 'delivered').toBe(heardByMain.join().includes(urgent));
    if (fates[0].isLost) expect(stateOf(typed)).toBe('queued');
    expect(repliesTo(typed).length).toBe(stateOf(typed) === 'answered' ? 1 : 0);
    await roster.remove(name);
    expect(endings).toEqual([...new Set(endings)]);
    roster.off('turnEnded', noteEnd);
    halt.lift('human');
  });
  await fc.assert(property, { seed: 12, numRuns: 40, endOnFailure: true });
});

test('a turn whose answer waits long for a snapshot ends once, and the answer keeps its thread', async () => {
  const { start, roster, mailer, repliesTo, stallSnapshots } = await twoAgents();
  const { agent, hook } = await start('ann');
  const id = mailer.sendFromColab(['ann'], 'hello', { from: 'human', thread: 'parser' });
  await hook(promptFor(id));
  const outcomes = [];
  roster.on('turnEnded', (_, __, outcome) => outcomes.push(outcome));
  const release = stallSnapshots();
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  agent.work.handle({ type: 'status', signal: 'idle' });
  const answering = hook(stop());
  await vi.advanceTimersByTimeAsync(5000);
  vi.useRealTimers();
  expect(agent.state).toBe('working');
  release();
  await Promise.all([answering, agent.turnEvents.allEmitted]);
  expect(outcomes).toEqual([{ kind: 'answered', text: 'done' }]);
  expect(repliesTo(id)).toMatchObject([{ thread: 'parser' }]);
});

test('mail stays queued if the hook that would carry it hangs up during a snapshot', async () => {
  const { start, send, stateOf, stallSnapshots } = await twoAgents();
  const { hook } = await start('ann');
  await hook({ hook_event_name: 'UserPromptSubmit', prompt: 'work' });
  const id = send('ann', 'urgent');
  const release = stallSnapshots();
  const caller = new AbortController();
  const output = hook(call('PostToolUse'), caller.signal);
  caller.abort();
  release();
  expect([await output, stateOf(id)]).toEqual([undefined, 'queued']);
  expect(JSON.stringify(await hook(call('PostToolUse')))).toContain(id);
});

test('a halt during the snapshot that follows a verdict denies the call', async () => {
  const { start, halt, diffs, stallSnapshots } = await twoAgents();
  const { hook } = await start('ann');
  await hook({ hook_event_name: 'UserPromptSubmit', prompt: 'work' });
  const release = stallSnapshots();
  const output = hook(call('PreToolUse'));
  await expect.poll(() => diffs.toolBegan).toHaveBeenCalled();
  halt.begin('human');
  release();
  expect(isDenial(await output)).toBe(true);
});

test("a halt denies the CLI's own prompt for a call that had been approved", async () => {
  const { start, halt, approvals } = await twoAgents();
  const { hook } = await start('ann');
  const push = { tool_input: { command: 'git push' } };
  const held = hook(call('PreToolUse', push));
  await expect.poll(() => approvals.pending()).toHaveLength(1);
  approvals.decide(approvals.pending()[0].id, 'approved', 'human');
  await held;
  halt.begin('human');
  expect(await hook(call('PermissionRequest', push))).toMatchObject({
    hookSpecificOutput: { decision: { behavior: 'deny' } },
  });
});

test('a thread that Codex starts in a turn neither ends that turn nor replaces its conversation', async () => {
  const { start, send, stateOf, sessions } = await twoAgents();
  const { agent, hook } = await start('ann', 'codex');
  const id = send('ann');
  await hook(promptFor(id, { transcript_path: '/main.jsonl' }));
  const thread = { session_id: 'thread', transcript_path: '/thread.jsonl' };
  for (const payload of [{ hook_event_name: 'SessionStart' }, promptFor('x'), stop()])
    await hook({ ...payload, ...thread });
  await agent.turnEvents.allEmitted;
  expect([stateOf(id), sessions.conversationOf(agent), agent.conversationFile]).toEqual([
    'delivered',
    'main',
    '/main.jsonl',
  ]);
});

test('two messages that wait for the same answer each get it, in their own threads', async () => {
  const { start, mailer, repliesTo } = await twoAgents();
  const { agent, hook } = await start('ann');
  const first = mailer.sendFromColab(['ann'], 'look', { from: 'other', thread: 'review', replyRequired: true });
  const second = mailer.sendFromColab(['ann'], 'now', { from: 'human', importance: 'urgent' });
  const running = (...ids) => ({ background_tasks: ids.map((id) => ({ id, type: 'subagent' })) });
  for (const payload of [
    promptFor(first),
    stop(running('a')),
    promptFor(second),
    stop(running('a', 'b')),
    stop(running()),
  ])
    await hook(payload);
  await agent.turnEvents.allEmitted;
  expect(repliesTo(first)).toMatchObject([{ thread: 'review', recipients: [{ name: 'other' }] }]);
  expect(repliesTo(second)).toMatchObject([{ thread: 'chat', recipients: [] }]);
});

test('a working agent that shows nothing new for ten minutes needs the human, until its next hook', async () => {
  const hub = hubInProcess();
  const { hook } = await hub.start('ann');
  await hook({ hook_event_name: 'UserPromptSubmit', prompt: 'work' });
  await hook(call('PreToolUse', { tool_input: { command: 'npm test' } }));
  const activities = [];
  hub.store.listen(({ type, data }) => type === 'agent.changed' && activities.push(data.activity));
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + 9 * 60_000);
  expect(listNeeds(hub.services)).toEqual([]);
  const text = 'nothing new for 10 minutes from its call: npm test';
  // The event is what makes a console ask.
  await expect
    .poll(() => {
      vi.setSystemTime(Date.now() + 10 * 60_000);
      return activities;
    })
    .toContain(text);
  expect(listNeeds(hub.services)).toEqual([{ kind: 'silent', id: 'ann', agent: 'ann', text }]);
  await hook(call('PostToolUse'));
  expect(listNeeds(hub.services)).toEqual([]);
});
