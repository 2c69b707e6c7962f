import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { allIdle, attach, operate } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';

const LIMIT = '.git/limit';
const HOUR_MS = 3_600_000;
const job = (word) => `[[limit: ${LIMIT}]] [[run: echo ${word} >> done.txt]] [[say: ${word}]]`;

/** `ann` is at a limit that resets after this long. */
async function limited(resetsInMs = HOUR_MS, options = {}) {
  const { box, human } = await operate({ agents: ['ann', 'bob'], ...options });
  box.write(LIMIT, String(Date.now() + resetsInMs));
  return { box, human, lift: () => rmSync(box.path(LIMIT)) };
}

test('at the reset the cut-off message is resumed, not typed again, and the queue follows', async () => {
  const { box, human, lift } = await limited(5000);
  const ids = [await human.send(`@ann ${job('one')}`), await human.send(`@ann ${job('two')}`)];
  await human
    .receipt(ids[0])
    .toMatchObject({ state: 'failed', reason: expect.stringContaining('Usage limit reached') });
  lift();
  await box.run('wait', 'ann', '--timeout', '40');
  expect(box.read('done.txt')).toBe('one\ntwo\n');
  expect([...new Set((await human.prompts('ann')).map((text) => text.split(' from ')[0]))]).toEqual([
    `[colab message ${ids[0]}`,
    `[colab resumes message ${ids[0]}`,
    `[colab message ${ids[1]}`,
  ]);
  // The diff is named after the message, not after the request to go on.
  expect((await human.call('diffs.list', {}))[0].prompt).toBe(job('one'));
});

test('status gives the cause, the reset, the length of the queue and what to do', async () => {
  const { box, human } = await limited();
  for (const word of ['one', 'two', 'three']) await human.send(`@ann ${job(word)}`);
  await human.needs().toMatchObject([{ kind: 'outage', agent: 'ann' }]);
  const status = await box.run('status');
  expect(status).toMatch(
    /QUEUE +ACTIVITY\nann .* idle +guarded +3 +at a usage limit until \d\d:\d\d\nbob .* guarded +0\n/,
  );
  expect(status).toMatch(/until \d\d:\d\d; 3 messages wait \(Usage limit reached\)\n +→ .*\/retry ann.*\/handoff ann/);
  expect((await box.json('status')).agents[0]).toMatchObject({ state: 'idle', queued: 3, outage: { cause: 'limit' } });
  expect(await box.run('send', '@ann more')).toMatch(/ann is at a usage limit until/);
});

test('an outage outlives the hub', async () => {
  const { box, human, lift } = await limited();
  const id = await human.send(`@ann ${job('one')}`);
  await human.receipt(id).toMatchObject({ state: 'failed' });
  await box.run('down');
  await box.run('up');
  await allIdle(box);
  const again = await Operator.join(box);
  await again.needs().toMatchObject([{ kind: 'outage', agent: 'ann' }]);
  lift();
  await box.run('send', '/retry ann');
  // Its new conversation has never seen the message, so it gets all of it.
  expect(await again.answerTo(id)).toBe('one');
  expect((await again.prompts('ann')).at(-1)).toContain('See what is done before you start');
});

test('a message that is cancelled meanwhile is not taken up with the next', async () => {
  const { box, human, lift } = await limited();
  const id = await human.send(`@ann ${job('one')}`);
  await human.receipt(id).toMatchObject({ state: 'failed' });
  const next = await human.send('@ann [[say: next]]');
  await box.run('send', `/cancel ${id}`);
  lift();
  await box.run('send', '/retry ann');
  expect(await human.answerTo(next)).toBe('next');
  await human.sees('ann', `An error cut off your work on message ${id}`);
  expect(box.read('done.txt')).toBeUndefined();
});

test('giving up its mail withdraws the cut-off message too, and a try with nothing to send ends the outage', async () => {
  const { box, human } = await limited();
  await human.receipt(await human.send(`@ann ${job('one')}`)).toMatchObject({ state: 'failed' });
  await human.send('@ann two');
  expect(await box.run('send', '/cancel ann')).toBe('Cancelled 2 messages.');
  await box.run('send', '/retry ann');
  await human.needs().toEqual([]);
});

test('a flow waits for the outage, and does not stall', async () => {
  const { box, human, lift } = await limited();
  box.write('.collab/flows/one.toml', '[[steps]]\nid = "only"\nrole = "ann"\nprompt = "Do it."\n');
  const { id } = await box.json('flow', 'one', job('one'));
  const run = () => expect.poll(() => human.call('flows.get', { id }));
  await run().toMatchObject({ stalled: null, progress: expect.stringContaining('ann (at a usage limit until') });
  lift();
  await box.run('send', '/retry');
  await run().toMatchObject({ status: 'done', outcome: 'one' });
  expect(box.read('done.txt')).toBe('one\n');
});

test('the fallback takes the messages, the flow, the reservations and later mail, and the agent is told', async () => {
  const settings = '[agents.ann]\nruntime = "claude"\nfallback = "bob"\n';
  const { box, human } = await limited(HOUR_MS, { agents: ['bob'], settings });
  // Only ann is at the limit.
  const own = (word) => `[[run: test $COLAB_AGENT = ann || rm -f ${LIMIT}]] ${job(word)}`;
  await human.ask('@ann [[mcp: reserve_files {"paths":["done.txt"]}]]');
  box.write('.collab/flows/one.toml', '[[steps]]\nid = "only"\nrole = "ann"\nprompt = "Do it."\n');
  const run = await box.json('flow', 'one', '--wait', own('step'));
  expect(run).toMatchObject({ status: 'done', outcome: 'step', agents: ['ann', 'bob'] });
  const later = await human.send(`@ann ${job('later')}`);
  await expect.poll(() => human.repliesTo(later)).toEqual(['later']);
  expect((await human.call('mail.list', { ids: [later] }))[0].recipients).toMatchObject([
    { name: 'ann', reason: 'handed to bob' },
    { name: 'bob', state: 'answered' },
  ]);
  expect(box.read('done.txt')).toBe('step\nlater\n');
  expect(await human.call('reservations.list', {})).toMatchObject([{ agent: 'bob' }]);
  await human.sees('bob', 'ann is at a usage limit, so you take over its work');
  await box.run('send', '/retry ann');
  expect(await human.ask('@ann [[say: back]]')).toBe('back');
  await human.sees('ann', 'Leave that work to bob');
});

test('two agents that fall back on each other do not pass the work round', async () => {
  const table = (name, other) => `[agents.${name}]\nruntime = "claude"\nfallback = "${other}"\n`;
  const { box, human, lift } = await limited(HOUR_MS, {
    agents: ['cat'],
    settings: table('ann', 'bob') + table('bob', 'ann'),
  });
  const id = await human.send(`@ann ${job('one')}`);
  await human
    .needs()
    .toMatchObject([{ agent: 'ann' }, { agent: 'bob', text: expect.stringContaining('1 message waits') }]);
  lift();
  await box.run('send', '/retry');
  await expect.poll(() => human.repliesTo(id)).toEqual(['one']);
  expect(box.read('done.txt')).toBe('one\n');
});

test('a shell is never given the work, and a fallback that cannot take it is named', async () => {
  const settings = '[agents.ann]\nruntime = "claude"\nfallback = "sh"\n';
  const { box, human } = await limited(HOUR_MS, { agents: ['bob'], settings });
  await box.run('spawn', 'custom', '--name', 'sh', '--', '/bin/sh');
  const id = await human.send(`@ann touch ran; ${job('one')}`);
  await human
    .needs()
    .toMatchObject([{ text: expect.stringContaining('1 message waits; sh cannot take its work now') }]);
  expect((await box.attempt(['send', '/handoff ann sh'])).stderr).toContain("sh cannot take ann's work");
  expect((await human.call('mail.list', { ids: [id] }))[0].recipients).toHaveLength(1);
});

test('in the console, one key hands the work to another agent', async () => {
  const { box, human, lift } = await limited();
  const id = await human.send(`@ann ${job('one')}`);
  const colab = attach(box);
  await colab.sees('1 outage');
  lift();
  await colab.press('prefix', 'u').sees('hand to bob');
  await colab.press('1');
  await expect.poll(() => human.repliesTo(id)).toEqual(['one']);
});

test('mail for an agent that has exited needs the human, and one key starts the agent', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  await box.run('stop', 'ann');
  const id = await human.send('@ann [[say: back]]');
  expect(await box.run('status')).toContain('1 message waits, and it has exited (stopped)\n    → colab restart ann');
  const colab = attach(box);
  await colab.sees('1 stopped agent');
  await colab.press('prefix', 'u').sees('start it');
  await colab.press('r');
  expect(await human.answerTo(id)).toBe('back');
});

test('interrupt says so when an agent does not stop', async () => {
  const { box, human } = await operate({ agents: ['ann'] });
  // While it lags, the scripted agent reads no keys into its turn.
  await human.ask('@ann [[lag: 600]]');
  await human.send('@ann hello');
  await human.agent('ann').toMatchObject({ state: 'working' });
  const { exitCode, stdout } = await box.attempt(['interrupt', 'ann']);
  expect([exitCode, stdout]).toEqual([1, 'ann has not stopped; see its pane, or restart it.']);
});
