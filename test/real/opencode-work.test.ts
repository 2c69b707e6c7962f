import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test } from 'vitest';
import { DIST } from '../rig/sandbox.ts';
import { expectMailToWait, sharedHub, usageOf } from './shared-hub.ts';

// Adds what the scripted model never sends: the pause in ~/retry-after-ms, a full context window in the reply that
// follows a write to ~/full, and a parallel call with RIGHT for each call that holds LEFT.
const PROVIDER_PLUGIN = `import { existsSync, readFileSync, rmSync } from 'node:fs';
const [pause, full] = ['retry-after-ms', 'full'].map((name) => process.env.HOME + '/' + name);
const twin = (call) => call.replaceAll('"index":0', '"index":1').replace('toolu_', 'twin_').replace('LEFT', 'RIGHT');
async function amended(url, request) {
  const response = await fetch(url, request);
  const headers = new Headers(response.headers);
  if (existsSync(pause)) headers.set('retry-after-ms', readFileSync(pause, 'utf8'));
  let body = await response.text();
  body = body.replace(/event: content_block_start.*tool_use.*LEFT.*(?=event: message_delta)/s, (call) => call + twin(call));
  if (existsSync(full) && JSON.parse(request.body).tools) {
    body = body.replaceAll('"input_tokens":1000', '"input_tokens":199000');
    rmSync(full);
  }
  return new Response(body, { status: response.status, headers });
}
export const provider = async () => ({
  config: async (config) => void (config.provider.scripted.options.fetch = amended),
});`;
const settings = (more = '') => `[agents.opencode]\nruntime = "opencode"\n${more}\n[agents.peer]\nruntime = "claude"`;

const hub = sharedHub('opencode', {
  settings: settings(),
  env: { OPENCODE_EXPERIMENTAL_BACKGROUND_SUBAGENTS: 'true' },
  prepare(box) {
    box.addProgram('claude', [process.execPath, join(DIST, 'scripted-agent.js')]);
    box.write(join(box.home, '.config/opencode/plugins/provider.js'), PROVIDER_PLUGIN);
  },
});

const heard = (kind: 'prompt' | 'result') => hub.box.model.heard('opencode', kind);
const opencode = () => hub.human.agent('opencode');
const transcript = () => hub.human.call('agents.transcript', { name: 'opencode' });
const bodies = async () => (await hub.human.messages()).map(({ body }) => body);
const repliesTo = (id: string) => hub.human.repliesTo(id);
const diffs = async () => JSON.stringify(await hub.human.call('diffs.list', { agent: 'opencode', limit: 100 }));
const pauseFor = (ms: number) => hub.box.write(join(hub.box.home, 'retry-after-ms'), String(ms));
const untilExists = (file: string) => `until test -e ${file}; do sleep 0.1; done`;
const task = (prompt: string, background = false) =>
  `[[tool: task ${encodeURIComponent(JSON.stringify({ description: 'Errand', subagent_type: 'general', prompt, background }))}]]`;

async function submit(text: string, shown = text) {
  await hub.human.type('opencode', text);
  await hub.human.sees('opencode', shown);
  await hub.human.type('opencode', '\r');
}

async function sendUrgent(body: string) {
  const message = { to: ['opencode'], subject: 'Now', body, importance: 'urgent' };
  await hub.human.ask(`@peer [[mcp: send_message ${JSON.stringify(message)}]]`);
}

afterEach(() => {
  hub.box.model.outages.clear();
  rmSync(join(hub.box.home, 'retry-after-ms'), { force: true });
});

describe('calls', () => {
  test('a tool that throws leaves its error as the result', async () => {
    await hub.human.ask('@opencode [[tool: read {"filePath":"missing.txt"}]]');
    expect((await transcript()).slice(-2)).toMatchObject([
      { kind: 'result', text: expect.stringContaining('File not found') },
      { kind: 'answer' },
    ]);
  });

  test('urgent mail goes along with the error, and stays in the conversation', async () => {
    const { human } = hub;
    const id = await human.send('@opencode [[wait: 3]] [[tool: read {"filePath":"gone.txt"}]] [[run: true]]');
    await human.receipt(id).toMatchObject({ state: 'delivered' });
    await sendUrgent('mind the gap');
    await human.answerTo(id);
    expect(heard('result').at(-2)).toMatch(/File not found.*mind the gap/s);
    expect(heard('result').join().split('mind the gap')).toHaveLength(2);
  });

  test('parallel calls are each held and each decided', async () => {
    const { box, human } = hub;
    const id = await human.send('@opencode [[run: git push origin main:LEFT]]');
    await human.approvals().toHaveLength(2);
    for (const request of await box.json('approvals'))
      await box.run(request.subject.endsWith('RIGHT') ? 'approve' : 'deny', request.id);
    await human.answerTo(id);
    expect(box.remoteBranches()).toEqual(['RIGHT']);
  });

  test('a command left running is a job, and its later edit is in a diff', async () => {
    const command = `(${untilExists('job-go')}; echo x > job.txt) >/dev/null 2>&1 &`;
    await hub.human.ask(`@opencode [[run: ${command}]]`);
    await opencode().toMatchObject({ state: 'idle', jobs: [command] });
    hub.box.write('job-go', '');
    await opencode().toMatchObject({ jobs: [] });
    await expect.poll(diffs).toContain('"job.txt"');
  });
});

describe('subagents', () => {
  test('one in the foreground is shown, and is given no mail', async () => {
    const { box, human } = hub;
    const inner = `[[run: touch fg-began; ${untilExists('fg-go')}]] [[mcp: fetch_inbox {}]] [[say: inner]]`;
    const id = await human.send(`@opencode ${task(inner)} [[say: outer]]`);
    await expect.poll(() => box.read('fg-began')).toBe('');
    await opencode().toMatchObject({ state: 'working', subagents: ['Errand'] });
    await sendUrgent('for the parent');
    box.write('fg-go', '');
    expect(await human.answerTo(id)).toBe('outer');
    const subagent = JSON.stringify(box.model.requests.findLast(({ step }) => step.argument === 'inner')?.history);
    expect(subagent).toContain('a subagent cannot take it');
    expect(subagent).not.toContain('for the parent');
    expect(heard('result').at(-1)).toContain('for the parent');
  });

  test('one in the background is gated and counted, and the answer follows it', async () => {
    const { box, human } = hub;
    const before = { input: usageOf(box, 'opencode').input, answers: box.model.answers };
    const report = encodeURIComponent('[[say: all done]]');
    const inner = `[[run: ${untilExists('bg-go')}]] [[run: git push origin main]] [[write: late.txt x]] [[say: ${report}]]`;
    const id = await human.send(`@opencode ${task(inner, true)} [[say: started]]`);
    await opencode().toMatchObject({ state: 'working', activity: 'waiting for 1 subagent: Errand' });
    await human.receipt(id).toMatchObject({ state: 'delivered' });
    box.write('bg-go', '');
    await box.run('deny', (await human.held()).id);
    await human.receipt(id).toMatchObject({ state: 'answered' });
    expect((await repliesTo(id)).at(-1)).toBe('all done');
    expect(heard('prompt').join()).not.toContain(`resumes message ${id}`);
    expect(box.remoteBranches()).not.toContain('main');
    expect(await diffs()).toContain('"late.txt"');
    expect(usageOf(box, 'opencode').input - before.input).toBe((box.model.answers - before.answers) * 1000);
  });

  test('one in the background does no more after an interrupt', async () => {
    const { box, human } = hub;
    const inner = `[[run: ${untilExists('stop-go')}]] [[write: unwanted.txt x]] [[say: stopped short]]`;
    const id = await human.send(`@opencode ${task(inner, true)} [[say: started]]`);
    await opencode().toMatchObject({ activity: 'waiting for 1 subagent: Errand' });
    await box.run('interrupt', 'opencode');
    await human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    box.write('stop-go', '');
    await expect.poll(() => heard('prompt').at(-1)).toContain('<task id=');
    await opencode().toMatchObject({ state: 'idle', subagents: [] });
    expect(box.read('unwanted.txt')).toBeUndefined();
  });

  test('one that ends while its parent is answering is read before the message counts as answered', async () => {
    const inner = `[[wait: 1]] [[say: ${encodeURIComponent('[[say: read it]]')}]]`;
    const id = await hub.human.send(`@opencode ${task(inner, true)} [[wait: 3]] [[say: started]]`);
    await hub.human.receipt(id).toMatchObject({ state: 'answered' });
    expect((await repliesTo(id)).at(-1)).toBe('read it');
    expect(heard('prompt').join()).not.toContain(`resumes message ${id}`);
  });
});

describe('its pane', () => {
  test("an interrupt reaches the parent while the pane shows a subagent's view", async () => {
    const { box, human } = hub;
    const id = await human.send(`@opencode ${task('[[wait: 600]]')} [[write: ${box.path('after-view.txt')} x]]`);
    await human.agent('opencode').toMatchObject({ subagents: [expect.any(String)] });
    await human.type('opencode', '\x18\x1b[B');
    await human.sees('opencode', 'Parent');
    expect(await box.run('interrupt', 'opencode')).toContain('Interrupted opencode.');
    await human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    expect(await human.ask('@opencode [[say: next]]')).toBe('next');
    expect(box.read('after-view.txt')).toBeUndefined();
  });

  test.each([
    ["a subagent's view", '\x18\x1b[B', 'Parent', '\x1b[A', /shows a subagent/],
    ['the list of models', '\x18m', 'Select model', '\x1b', /menu|draft/],
  ])('%s makes a message wait', async (_, keys, shown, undo, reason) => {
    const { human } = hub;
    await human.ask(`@opencode ${task('[[say: inner]]')}`);
    await expectMailToWait(human, 'opencode', { keys, shown, undo, reason });
  });

  test('Ctrl+Z does no harm, and the plan agent takes mail', async () => {
    const { human } = hub;
    await human.type('opencode', '\x1a');
    await human.type('opencode', '\t');
    await human.sees('opencode', 'Plan · model');
    await human.ask('@opencode [[write: planned.txt no]]');
    expect(hub.box.read('planned.txt')).toBeUndefined();
    await human.type('opencode', '\t');
    await human.sees('opencode', '┃  Build · model');
  });

  test('a prompt typed during a turn has an answer of its own', async () => {
    const { human } = hub;
    const id = await human.send('@opencode [[wait: 3]] [[say: for the message]]');
    await human.receipt(id).toMatchObject({ state: 'delivered' });
    await submit('[[say: for the pane]]');
    expect(await human.answerTo(id)).toBe('for the message');
    await expect.poll(bodies).toContain('for the pane');
  });

  test('mail waits for a command typed in shell mode', async () => {
    const { box, human } = hub;
    await human.type('opencode', '!');
    await human.sees('opencode', 'Shell');
    await submit(untilExists('shell-go'));
    await opencode().toMatchObject({ state: 'working' });
    const id = await human.send('@opencode [[say: after the shell]]');
    await human.receipt(id).toMatchObject({ state: 'queued' });
    box.write('shell-go', '');
    expect(await human.answerTo(id)).toBe('after the shell');
  });

  test('a compaction is no answer, and replaces none', async () => {
    const { box, human } = hub;
    box.write(join(box.home, 'full'), '');
    expect(await human.ask('@opencode [[say: before compacting]]')).toMatch(/^before compacting/);
    await human.sees('opencode', 'Compaction');
    box.write(join(box.home, 'full'), '');
    expect(await human.ask('@opencode [[remark: Looking]] [[run: true]]')).toBe('ok');
    await submit('/compact', 'Compact session');
    expect(await human.ask('@opencode [[say: after compacting]]')).toBe('after compacting');
    // This is the scripted model's summary.
    expect(JSON.stringify([await bodies(), await transcript()])).not.toContain('title');
  });

  test('after /undo mail waits for the prompt that came back, and after /new it opens the new conversation', async () => {
    const { box, human } = hub;
    await human.ask('@opencode [[write: undone.txt x]]');
    await submit('/undo', 'Undo previous');
    await expect.poll(() => box.read('undone.txt')).toBeUndefined();
    await human.sees('opencode', 'reverted');
    const id = await human.send('@opencode [[say: after undo]]');
    await human.receipt(id).toMatchObject({ state: 'queued', reason: expect.stringContaining('draft') });
    await human.type('opencode', '\x03');
    expect(await human.answerTo(id)).toBe('after undo');
    await submit('/new', 'New session');
    await human.sees('opencode', 'Ask anything');
    expect(await human.ask('@opencode [[say: afresh]]')).toBe('afresh');
    expect(heard('prompt').join()).not.toContain('after undo');
  });

  test('a message keeps its own answer when another conversation is begun meanwhile', async () => {
    const { box, human } = hub;
    const id = await human.send(`@opencode [[run: ${untilExists('old-go')}]] [[say: from the old one]]`);
    await opencode().toMatchObject({ activity: expect.stringContaining('old-go') });
    await submit('/new', 'New session');
    await human.sees('opencode', 'Ask anything');
    await submit('[[say: from the new one]]');
    await expect.poll(bodies).toContain('from the new one');
    box.write('old-go', '');
    expect(await human.answerTo(id)).toBe('from the old one');
  });
});

describe('outages', () => {
  const requestsFor = (id: string) =>
    hub.box.model.requests.filter(({ history }) => history.some(({ text }) => text.includes(id))).length;

  test('while it retries by itself the cause is shown, but not for a hiccup, and each message is answered once', async () => {
    const { box, human } = hub;
    box.model.outages.set('opencode', { cause: 'limit' });
    const first = await human.send('@opencode [[say: one]]');
    const second = await human.send('@opencode [[say: two]]');
    await human.sees('opencode', 'attempt #2');
    await opencode().toMatchObject({ outage: null });
    await opencode().toMatchObject({ state: 'working', outage: { cause: 'limit', detail: 'Usage limit reached' } });
    expect(JSON.stringify(await human.call('hub.needs', {}))).toContain('at a usage limit');
    await human.receipt(second).toMatchObject({ state: 'queued' });
    box.model.outages.clear();
    await human.answerTo(second);
    expect([await repliesTo(first), await repliesTo(second)]).toEqual([['one'], ['two']]);
    await opencode().toMatchObject({ outage: null });
  });

  test('a long pause is shown at once with its end, and an interrupt is not taken for an answer', async () => {
    const { box, human } = hub;
    pauseFor(3_600_000);
    const id = await human.send(`@opencode [[remark: Looking]] [[run: touch began; ${untilExists('limit-go')}]]`);
    await expect.poll(() => box.read('began')).toBe('');
    box.model.outages.set('opencode', { cause: 'limit' });
    box.write('limit-go', '');
    await opencode().toMatchObject({ outage: { cause: 'limit', resetsAt: expect.any(String) } });
    await box.run('interrupt', 'opencode');
    await human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    await opencode().toMatchObject({ state: 'idle', outage: null });
  });

  test.each(['login', 'overload', 'limit'] as const)(
    'an error that it gives up on (%s) keeps the prompt, and /retry does the job once',
    async (cause) => {
      const { box, human } = hub;
      pauseFor(20);
      box.model.outages.set('opencode', { cause, resetsAt: Date.now() + 3_600_000 });
      const id = await human.send(`@opencode [[run: echo once >> ${cause}.txt]] [[say: done]]`);
      const resetsAt = cause === 'limit' ? expect.any(String) : null;
      await opencode().toMatchObject({ state: 'idle', outage: { cause, resetsAt, retryAt: expect.any(String) } });
      box.model.outages.clear();
      await box.run('send', '/retry');
      expect(await human.answerTo(id)).toBe('done');
      expect(box.read(`${cause}.txt`)).toBe('once\n');
      expect(heard('prompt').filter((text) => text.includes(`[colab message ${id}`))).toHaveLength(1);
    },
  );

  test('a request that is refused fails alone', async () => {
    const id = await hub.human.send('@opencode [[fail: 400]]');
    const next = await hub.human.send('@opencode [[say: next]]');
    expect(await hub.human.answerTo(next)).toBe('next');
    await hub.human.receipt(id).toMatchObject({ state: 'failed', reason: expect.stringContaining('scripted failure') });
  });

  test('with a fallback the work moves, and OpenCode stops trying', async () => {
    const { box, human } = hub;
    box.write(join(box.home, '.config/colab/settings.toml'), settings('fallback = "peer"'));
    await box.run('up');
    pauseFor(3_600_000);
    box.model.outages.set('opencode', { cause: 'limit' });
    const id = await human.send('@opencode [[say: moved]]');
    await expect.poll(() => repliesTo(id)).toEqual(['moved']);
    await opencode().toMatchObject({ state: 'idle', outage: { handedTo: 'peer' } });
    expect(await human.screen('opencode')).not.toContain('retrying');
    expect(requestsFor(id)).toBe(1);
    expect(box.read('.collab/session/hub.log')).toBe('');
  });
});
