import { afterEach, describe, expect, test } from 'vitest';
import { subagent, untilFile } from '../rig/directives.ts';
import { Operator } from '../rig/operator.ts';
import { CLIS, realHub } from '../rig/real.ts';
import { PEER, sharedHub } from './shared-hub.ts';

const HOUR_MS = 3_600_000;
const MINUTE_MS = 60_000;
// Only a subscription has a limit with a reset time.
const SUBSCRIPTION = { ANTHROPIC_API_KEY: '', CLAUDE_CODE_OAUTH_TOKEN: 'sk-ant-oat01-dummy' };

describe.each(CLIS)('%s', (cli) => {
  const hub = sharedHub(cli, { settings: `[agents.${cli}]\n${PEER}` });
  afterEach(() => hub.box.model.outages.clear());
  /** How often the message itself is in the conversation. */
  const copiesOf = (id: string) =>
    hub.box.model.heard(cli, 'prompt').join('\n').split(`[colab message ${id}`).length - 1;

  test('at a limit the queue waits and the human is told; afterwards each message is answered once', async () => {
    const { box, human } = hub;
    box.model.outages.set(cli, { cause: 'limit' });
    const ids = [];
    for (const word of ['one', 'two', 'three'])
      ids.push(await human.send(`@${cli} [[run: mkdir ${word}]] [[say: ${word}]]`));
    await human
      .needs()
      .toMatchObject([{ kind: 'outage', agent: cli, text: expect.stringContaining('at a usage limit') }]);
    // Gemini keeps trying by itself, within its turn.
    await human.receipt(ids[0]).toMatchObject({ state: cli === 'gemini' ? 'delivered' : 'failed' });
    await human.receipt(ids[2]).toMatchObject({ state: 'queued', reason: expect.stringContaining('at a usage limit') });
    box.model.outages.clear();
    await box.run('wait', cli, '--timeout', '90');
    expect(await Promise.all(ids.map((id) => human.repliesTo(id)))).toEqual([['one'], ['two'], ['three']]);
    expect(ids.map(copiesOf)).toEqual([1, 1, 1]);
    expect(box.model.heard(cli, 'call').filter((text) => text.includes('mkdir'))).toHaveLength(3);
    await human.needs().toEqual([]);
  });

  test('an expired login in the middle of a turn is named, and /retry goes on where it stopped', async () => {
    const { box, human } = hub;
    box.write('.git/login.sh', 'echo once >> ran.txt; until test -e .git/login; do sleep 0.1; done');
    const id = await human.send(`@${cli} [[remark: Starting]] [[run: sh .git/login.sh]] [[say: finished]]`);
    await expect.poll(() => box.read('ran.txt')).toBe('once\n');
    box.model.outages.set(cli, { cause: 'login' });
    box.write('.git/login', '');
    await human.needs().toMatchObject([{ kind: 'outage', text: expect.stringContaining('not logged in') }]);
    await human.receipt(id).toMatchObject({ state: 'failed' });
    await box.attempt(['send', '/retry']);
    // A second failure must not make it forget that it has the message.
    await expect.poll(() => human.prompts(cli).then((all) => all.at(-1))).toContain(`[colab resumes message ${id}`);
    await human.receipt(id).toMatchObject({ state: 'failed' });
    box.model.outages.clear();
    await box.attempt(['send', '/retry']);
    await human.answerTo(id);
    expect([box.read('ran.txt'), copiesOf(id), (await human.repliesTo(id)).length]).toEqual(['once\n', 1, 1]);
  });

  /** Its turn fails at a limit while its subagent is in a command, which ends once `.git/NAME` exists. */
  async function failBesideSubagent(name: string) {
    const { box, human } = hub;
    box.write('.git/subagent.sh', `touch .git/${name}-began; ${untilFile(name)}`);
    box.write('.git/parent.sh', untilFile(`${name}-limit`));
    const work = `[[run: sh .git/subagent.sh]] [[write: ${box.path(`${name}.txt`)} x]]`;
    const id = await human.send(`@${cli} ${subagent(cli, work)} [[run: sh .git/parent.sh]] [[say: sent off]]`);
    await expect.poll(() => box.read(`.git/${name}-began`)).toBe('');
    box.model.outages.set(cli, { cause: 'limit', resetsAt: Date.now() + HOUR_MS });
    box.write(`.git/${name}-limit`, '');
    await human.receipt(id).toMatchObject({ state: 'failed' });
    return id;
  }

  test.runIf(cli !== 'gemini')('a turn that is resumed still waits for its subagent', async () => {
    const { box, human } = hub;
    const id = await failBesideSubagent('resumed');
    box.model.outages.clear();
    await box.attempt(['send', '/retry']);
    await human.agent(cli).toMatchObject({ activity: expect.stringContaining('waiting for 1 subagent') });
    box.write('.git/resumed', '');
    await human.answerTo(id);
    await human.authorsOf('resumed.txt').toEqual([cli]);
  });

  test.runIf(cli !== 'gemini')('the subagent of a message that is handed over does no more', async () => {
    const { box, human } = hub;
    const id = await failBesideSubagent('handed');
    await box.run('send', `/handoff ${cli} peer`);
    await expect.poll(() => human.repliesTo(id)).toEqual(['sent off']);
    box.model.outages.clear();
    box.write('.git/handed', '');
    await human.agent(cli).toMatchObject({ state: 'idle', subagents: [] });
    expect(box.read('handed.txt')).toBeUndefined();
    await box.attempt(['send', `/retry ${cli}`]);
  });

  test('an overload holds the queue too', async () => {
    const { box, human } = hub;
    box.model.outages.set(cli, { cause: 'overload' });
    const id = await human.send(`@${cli} [[say: through]]`);
    await human.agent(cli).toMatchObject({ outage: { cause: 'overload' } });
    box.model.outages.clear();
    await box.run('wait', cli, '--timeout', '90');
    expect(await human.repliesTo(id)).toEqual(['through']);
  });

  test('a fault of the message fails only that message', async () => {
    const { box, human } = hub;
    const id = await human.send(`@${cli} [[fail: 400]]`);
    expect(await human.ask(`@${cli} [[say: next]]`)).toBe('next');
    await human.needs().toMatchObject([{ kind: 'failed', id, text: expect.stringContaining('scripted failure') }]);
    await box.run('send', `/cancel ${id}`);
  });

  test('/handoff moves the waiting work to another agent, and the first is told on its return', async () => {
    const { box, human } = hub;
    box.model.outages.set(cli, { cause: 'limit' });
    const ids = [await human.send(`@${cli} [[say: first]]`), await human.send(`@${cli} [[say: second]]`)];
    await human.agent(cli).toMatchObject({ outage: { cause: 'limit' } });
    await box.run('send', `/handoff ${cli} peer`);
    await expect.poll(() => Promise.all(ids.map((id) => human.repliesTo(id)))).toEqual([['first'], ['second']]);
    box.model.outages.clear();
    await human.agent(cli).toMatchObject({ state: 'idle', outage: null });
    expect(await human.ask(`@${cli} [[say: back]]`)).toBe('back');
    expect(box.model.heard(cli, 'prompt').join('\n')).toContain('Leave that work to peer');
  });

  test.runIf(cli !== 'claude')('the time of the reset is read from the CLI', async () => {
    const { box, human } = hub;
    const resetsAt = Date.now() + HOUR_MS;
    box.model.outages.set(cli, { cause: 'limit', resetsAt });
    // Gemini's dialog is taller than a pane in a stack of three.
    await human.call('panes.show', { panes: [{ agent: cli, width: 78, height: 11 }] });
    const id = await human.send(`@${cli} [[say: after the reset]]`);
    await human.receipt(id).toMatchObject({ state: 'failed', reason: expect.stringMatching(/usage limit/i) });
    const [{ outage }] = await human.call('agents.list', {});
    expect(Date.parse(outage.resetsAt) - resetsAt).toBeGreaterThanOrEqual(0);
    expect(Date.parse(outage.resetsAt) - resetsAt).toBeLessThan(2 * MINUTE_MS);
    expect(await box.run('status')).toMatch(/at a usage limit until \d\d:\d\d; 1 message waits/);
    box.model.outages.clear();
    expect(await box.run('send', '/retry')).toBe('Queued 1 message again.');
    expect(await human.answerTo(id)).toBe('after the reset');
    expect(copiesOf(id)).toBe(1);
  });
});

// Claude Code resumes a minute or two after the reset, so these wait side by side.
test('Claude Code, which resumes by itself, is left to do so, unless its fallback has the work', async () => {
  const twin = '[agents.twin]\nruntime = "claude"\nfallback = "peer"\n';
  const box = await realHub({ clis: ['claude'], settings: `[agents.claude]\n${twin}${PEER}`, extraEnv: SUBSCRIPTION });
  const human = await Operator.join(box);
  const resetsAt = Math.ceil(Date.now() / 1000) * 1000 + 20_000;
  box.model.outages.set('claude', { cause: 'limit', resetsAt });
  const kept = await human.send('@claude [[say: by itself]]');
  const next = await human.send('@claude [[say: next]]');
  const moved = await human.send('@twin [[say: by the fallback]]');
  await human.agent('claude').toMatchObject({ outage: { resetsAt: new Date(resetsAt).toISOString() } });
  await expect.poll(() => human.repliesTo(moved)).toEqual(['by the fallback']);
  await expect.poll(() => human.screen('twin')).not.toMatch(/Continuing (automatically|shortly)/);
  box.model.outages.clear();
  await box.run('wait', 'claude', '--timeout', '240');
  expect([await human.repliesTo(kept), await human.repliesTo(next)]).toEqual([['by itself'], ['next']]);
  expect((await human.prompts('claude')).map((text) => text.slice(0, 14))).toEqual([
    '[colab message',
    'Your claude.ai',
    '[colab message',
  ]);
  expect(await human.prompts('twin')).toHaveLength(1);
}, 300_000);
