import { expect, test } from 'vitest';
import { allIdle } from '../rig/index.ts';
import { flowScript, tool } from '../rig/mcp.ts';
import { Operator } from '../rig/operator.ts';
import { CLIS, realHub } from '../rig/real.ts';

test('/fix has its patch sent back once, and finishes after the hub restarts', async () => {
  const box = await realHub({ clis: ['claude', 'codex'] });
  const script = flowScript([
    { says: 'cause' },
    { does: '[[run: echo first > fix.txt]]', says: 'patched' },
    { says: 'VERDICT: REVISE' },
    { does: '[[run: touch there; until [ -e go ]; do sleep 0.1; done]]', says: 'patched again' },
    { says: 'VERDICT: APPROVE' },
  ]);
  const { thread } = await box.json('flow', 'fix', script);
  await expect.poll(() => box.read('there')).toBe('');
  await box.run('down');
  box.write('go', '');
  await box.run('up');
  await expect.poll(() => box.json('flows'), { timeout: 90_000 }).toMatchObject([{ status: 'done' }]);
  const answers = (await box.json('messages', '--thread', thread)).filter(({ kind }) => kind === 'answer');
  expect(answers.map(({ from, body }) => `${from} ${body.split(' [[')[0]}`)).toEqual([
    'claude cause',
    'claude patched',
    'codex VERDICT: REVISE',
    'claude patched again',
    'codex VERDICT: APPROVE',
  ]);
  expect(box.model.heard('codex', 'reply')[0]).toContain('REVISE');
});

test('/fix stalls and says what is missing when every answer is "ok", until the human settles it', async () => {
  const box = await realHub({ clis: ['claude', 'codex'] });
  const human = await Operator.join(box);
  const { exitCode, stdout } = await box.attempt(['flow', 'fix', 'x', '--wait']);
  expect([exitCode, stdout]).toEqual([1, expect.stringContaining('Stalled: claude changed no files in patch')]);
  const [{ id, thread }] = await box.json('flows');
  const run = () => expect.poll(() => human.call('flows.get', { id }), { timeout: 60_000 });
  await box.run('send', '--thread', thread, `Do this: [[write: ${box.path('fix.txt')} patched]]`);
  await run().toMatchObject({ stalled: expect.stringContaining('codex gave no verdict in review') });
  expect(await human.prompts('codex')).toHaveLength(2);
  await box.run('send', '--thread', thread, 'approve');
  await run().toMatchObject({
    status: 'done',
    report: { files: [{ path: 'fix.txt' }], checks: [], approvals: [{ step: 'review', by: 'human' }] },
  });
});

test('a ring of the three stops at the relay limit; each then resumes its conversation, and forks', async () => {
  const box = await realHub({ settings: '[app]\nmax_auto_turns = 4' });
  const human = await Operator.join(box);
  const ring = (hop) => (hop > 7 ? 'end' : `[[say: ${encodeURIComponent(`@${CLIS[hop % 3]} ${ring(hop + 1)}`)}]]`);
  await human.send(`@claude ${ring(1)}`);
  await expect
    .poll(() => human.call('hub.needs', {}), { timeout: 60_000 })
    .toMatchObject([{ kind: 'paused', agent: 'gemini' }]);

  await box.run('send', '/fresh');
  await allIdle(box);
  await box.run('send', '/resume');
  await allIdle(box);
  for (const cli of CLIS) {
    await human.ask(`@${cli} ${tool('set_status', { status: 'back' })}`);
    expect(box.model.heard(cli, 'reply')[0]).toContain('[[say:');
  }
  for (const cli of ['claude', 'codex']) {
    await box.run('send', `/fork ${cli} twin-${cli}`);
    await human.ask(`@twin-${cli} hello`);
    expect(box.model.heard(cli, 'reply')[0]).toContain('[[say:');
  }
}, 240_000);
