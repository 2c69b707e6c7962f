import { expect, test } from 'vitest';
import { launch, operate } from '../../../rig/index.ts';
import { flowScript } from '../../../rig/mcp.ts';

const PAIR = { agents: ['claude', 'codex'] };
const CAUSE = { says: 'cause' };
const PATCH = { does: '[[run: echo line >> fix.txt]]', says: 'patched' };

/** Runs a flow until it ends or stalls. */
async function flowUntilItStops(name, task, { files = {}, ...options } = {}) {
  const { box, human } = await operate({ ...PAIR, ...options });
  for (const [path, text] of Object.entries(files)) box.write(path, text);
  const { exitCode, stdout } = await box.attempt(['flow', name, task, '--wait']);
  const [{ id, thread }] = await box.json('flows');
  return {
    box,
    human,
    id,
    exitCode,
    stdout,
    reply: (text) => box.run('send', '--thread', thread, text),
    run: () => expect.poll(() => human.call('flows.get', { id })),
    needs: () => human.call('hub.needs', {}),
  };
}

test('a flow in which every answer is "ok" stalls twice, and the human settles both', async () => {
  const { box, human, id, exitCode, stdout, reply, run, needs } = await flowUntilItStops('fix', 'x');
  expect([exitCode, stdout]).toEqual([1, expect.stringMatching(/claude changed no files in patch.*reply "accept"/)]);
  expect((await human.prompts('claude')).slice(2)).toEqual([expect.stringContaining('You have changed no files')]);
  expect(await box.run('status')).toMatch(new RegExp(`Reply "accept".*--reply-to.*colab flow retry ${id}`, 's'));

  await reply('accept');
  await run().toMatchObject({ stalled: expect.stringContaining('codex gave no verdict in review'), report: null });
  expect(await human.prompts('codex')).toEqual([
    expect.stringContaining('the human accepted that'),
    expect.stringContaining('no clear verdict'),
  ]);

  await reply('hmm, what did it say?');
  await run().toMatchObject({ status: 'running', stalled: expect.stringContaining('reply "approve"') });
  await reply('approve');
  await run().toMatchObject({ status: 'done', stalled: null });
  expect((await human.messages()).at(-1).body).toBe(
    '/fix is done. No files changed. You accepted that patch changed nothing. The flow ran no checks. Approved by human (review).',
  );
  expect(await needs()).toEqual([]);
});

test('a reminder is enough, and the reasons of the first answer go back with the verdict', async () => {
  const script = flowScript([
    CAUSE,
    { says: 'I would edit fix.txt' },
    PATCH,
    { says: 'The lock leaks.' },
    { says: 'VERDICT: REVISE' },
    PATCH,
    { says: '**Verdict:** approve' },
  ]);
  const { human, exitCode, stdout } = await flowUntilItStops('fix', script);
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('Changed 1 file: fix.txt.')]);
  expect((await human.prompts('claude')).at(-1)).toMatch(/VERDICT: REVISE.*\n>\n> The lock leaks\./);
});

test('a patch that is sent back must change again, and a reply tells its agent what to do', async () => {
  const script = flowScript([CAUSE, PATCH, { says: 'VERDICT: REVISE' }, { says: 'It is fine as it is' }]);
  const { stdout, reply, run } = await flowUntilItStops('fix', script);
  expect(stdout).toContain('claude changed no files in patch');
  await reply(`ok, do this: ${flowScript([{ does: '[[write: more.txt x]]', says: 'done' }, { says: 'LGTM' }])}`);
  await run().toMatchObject({
    status: 'done',
    report: { files: [{ path: 'fix.txt' }, { path: 'more.txt' }], approvals: [{ by: 'codex' }], acceptedUnchanged: [] },
  });
});

test("the human's verdict sends the work back, after a restart too", async () => {
  const { box, human, reply } = await flowUntilItStops('fix', flowScript([CAUSE, PATCH, { says: 'Hard to say' }]));
  expect(await human.prompts('codex')).toHaveLength(2);
  await box.run('down');
  await box.run('up');
  await reply(`revise: ${flowScript([{ does: '[[write: test.txt x]]', says: 'added' }, { says: 'LGTM' }])}`);
  await expect
    .poll(() => box.json('flows'))
    .toMatchObject([{ status: 'done', report: { files: [{ path: 'fix.txt' }, { path: 'test.txt' }] } }]);
});

test('of two reviewers, only the one without a verdict is asked again, by the flow and by a retry', async () => {
  // A mentioned file goes only with an agent's first step, so only codex reads its script in the review.
  const flow = `[[steps]]\nid = "plan"\nrole = "claude"\nprompt = "[[say: a plan]]"
[[steps]]\nid = "review"\nrole = ["claude", "codex"]\nprompt = "Review it."\nsend_back_to = "plan"`;
  const { box, human } = await operate(PAIR);
  box.write('.collab/flows/pair.toml', flow);
  box.write('notes.txt', '[[say: LGTM]]');
  const { stdout } = await box.attempt(['flow', 'pair', 'see @notes.txt', '--wait']);
  const asked = async () => [(await human.prompts('claude')).length, (await human.prompts('codex')).length];
  expect(stdout).toContain('Stalled: claude gave no verdict');
  expect(await asked()).toEqual([3, 1]);

  expect((await box.attempt(['flow', 'retry', '--wait'])).stdout).toContain('Stalled: claude gave no verdict');
  expect(await asked()).toEqual([4, 1]);
  expect(await human.call('hub.needs', {})).toMatchObject([{ kind: 'question' }, { kind: 'flow' }]);
  await box.run('send', '--thread', (await box.json('flows'))[0].thread, 'yes');
  expect((await box.json('flows'))[0].report.approvals).toMatchObject([{ by: 'codex' }, { by: 'human' }]);
});

test('the console shows a stall, and takes the reply from "Needs you"', async () => {
  const colab = await launch(PAIR);
  await colab.box.run('flow', 'fix', flowScript([CAUSE, PATCH]));
  await colab.sees('stalled at 3/3 review: codex gave no verdict');
  await colab.press('prefix', 'u').sees('› question');
  await colab.press('enter').sees('Reply to colab');
  await colab.type('approve').press('enter').sees('/fix is done');
});

test('dismissing the question settles nothing, and cancelling takes the question away', async () => {
  const { box, human, run, needs } = await flowUntilItStops('fix', 'x');
  await human.call('mail.acknowledge', { id: (await needs())[0].id });
  await run().toMatchObject({ status: 'running', stalled: 'claude changed no files in patch' });
  await box.attempt(['flow', 'retry', '--wait']);
  expect(await needs()).toMatchObject([{ kind: 'question' }, { kind: 'flow' }]);
  await box.run('flow', 'cancel');
  expect(await needs()).toEqual([]);
});

test('committed work counts as a change, and an approval of its own work is named', async () => {
  const commit = '[[run: echo x > fix.txt && git add fix.txt && git commit -qm Fix]]';
  const script = flowScript([CAUSE, { does: commit, says: 'patched' }, { says: 'LGTM' }]);
  const { box, stdout } = await flowUntilItStops('fix', script, { agents: ['claude'] });
  expect(await box.git('log', '-1', '--format=%s')).toContain('Fix');
  expect(stdout.trimEnd()).toBe(
    'LGTM\n\nChanged 1 file: fix.txt.\nThe flow ran no checks.\nApproved by claude (review, of its own work).',
  );
});

test('an edit that was made before an interruption counts after the retry', async () => {
  const { box, human } = await operate(PAIR);
  const once = '[[run: test -e fix.txt || { touch fix.txt; sleep 300; }]]';
  await box.run('flow', 'fix', flowScript([CAUSE, { does: once, says: 'patched' }, { says: 'LGTM' }]));
  await expect.poll(() => box.read('fix.txt')).toBe('');
  await box.run('interrupt', 'claude');
  await expect.poll(() => human.call('hub.needs', {})).toMatchObject([{ kind: 'flow' }]);
  expect(await box.run('flow', 'retry', '--wait')).toContain('Changed 1 file: fix.txt.');
  expect(await human.prompts('claude')).toHaveLength(3);
});

test("a user's step that was not meant to change files does not stall, nor does a later round", async () => {
  const flow = `[[steps]]\nid = "explain"\nrole = "implementer"\nprompt = "Explain the bug."
[[steps]]\nid = "work"\nprompt = "Implement it. [[write: fix.txt same]]"\nrepeat_from = "work"`;
  const { exitCode, stdout } = await flowUntilItStops('own', 'x', { files: { '.collab/flows/own.toml': flow } });
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('Changed 1 file: fix.txt.')]);
});
