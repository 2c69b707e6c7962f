import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cutOffHooks } from '../rig/cut-off.ts';
import { Operator } from '../rig/operator.ts';
import { processesIn } from '../rig/processes.ts';
import { realSandbox } from '../rig/real.ts';
import { DIST } from '../rig/sandbox.ts';
import { expectMailToWait, sharedHub, usageOf } from './shared-hub.ts';

const OWN_PLUGIN = `export const own = async () => ({
  'experimental.chat.system.transform': async (_, { system }) => void system.push('From my plugin'),
});`;

describe('opencode', () => {
  const hub = sharedHub('opencode', {
    settings: '[agents.opencode]\nruntime = "opencode"\n[agents.peer]\nruntime = "claude"',
    prepare(box) {
      box.addProgram('claude', [process.execPath, join(DIST, 'scripted-agent.js')]);
      box.write(join(box.home, '.config/opencode/plugins/own.js'), OWN_PLUGIN);
      box.write(join(box.home, 'mine.md'), 'From my instructions');
      box.env.OPENCODE_CONFIG_CONTENT = JSON.stringify({ instructions: [join(box.home, 'mine.md')] });
    },
  });
  const heard = (kind: 'prompt' | 'result') => hub.box.model.heard('opencode', kind);

  test("is briefed, keeps the user's configuration, and has its usage counted", async () => {
    expect(await hub.human.ask('@opencode [[remark: Looking]] [[run: true]] [[say: hello]]')).toBe('hello');
    const { instructions } = hub.box.model.latest('opencode');
    for (const part of ['You are "opencode"', 'From my plugin', 'From my instructions'])
      expect(instructions).toContain(part);
    expect(usageOf(hub.box, 'opencode')).toEqual({
      input: 2000,
      cached: 0,
      output: 100,
      cost: expect.closeTo(0.004, 6),
    });
  });

  test('a message arrives intact', async () => {
    const text = '!touch ran\n\n\t/clear 日本語 @READ\nC:\\';
    const id = await hub.human.send(`/ask opencode ${text}`);
    await hub.human.answerTo(id);
    expect(heard('prompt').at(-1).trim()).toBe(`[colab message ${id} from human]\n${text}\n[end of message ${id}]`);
  });

  test('a push is held; a denial gives the model the reason, and an approval pushes', async () => {
    const { box, human } = hub;
    const first = await human.send('@opencode [[run: git push origin main]]');
    await box.run('deny', (await human.held()).id, '--reason', 'not on a Friday');
    await human.answerTo(first);
    expect(box.remoteBranches()).toEqual([]);
    expect(heard('result').at(-1)).toContain('not on a Friday');
    const second = await human.send('@opencode [[run: git push origin main]]');
    await box.run('approve', (await human.held()).id);
    await human.answerTo(second);
    expect(box.remoteBranches()).toEqual(['main']);
  });

  test('an edit to a workflow is held, and one to a reserved file is refused', async () => {
    const { box, human } = hub;
    await human.ask('@peer [[mcp: reserve_files {"paths":["src/**"],"reason":"mine"}]]');
    const workflow = box.path('.github/workflows/ci.yml');
    const id = await human.send(`@opencode [[write: src/new.js no]] [[write: ${workflow} on: push]]`);
    const request = await human.held();
    expect(request).toMatchObject({ kind: 'edit', subject: workflow, change: '+on: push' });
    expect(heard('result').at(-1)).toContain('peer');
    await box.run('approve', request.id);
    await human.answerTo(id);
    expect([box.read('src/new.js'), box.read(workflow)]).toEqual([undefined, 'on: push\n']);
  });

  test('relays to another agent, and has the mailbox', async () => {
    const { human } = hub;
    await human.ask(
      '@opencode [[mcp: send_message {"to":["peer"],"subject":"Hi","body":"by tool"}]] [[say: %40peer by relay]]',
    );
    await expect.poll(async () => (await human.prompts('peer')).join()).toMatch(/by tool.*by relay/s);
    await human.agent('peer').toMatchObject({ state: 'idle' });
  });

  test('urgent mail reaches it within a turn', async () => {
    const { box, human } = hub;
    const id = await human.send('@opencode [[run: touch began; until test -e go; do sleep 0.1; done]]');
    await expect.poll(() => box.read('began')).toBe('');
    await human.ask(
      '@peer [[mcp: send_message {"to":["opencode"],"subject":"Now","body":"mind the gap","importance":"urgent"}]]',
    );
    box.write('go', '');
    await human.answerTo(id);
    expect(heard('result').at(-1)).toContain('mind the gap');
  });

  test('is interrupted while a call is held, which withdraws the request', async () => {
    const { box, human } = hub;
    const id = await human.send('@opencode [[run: git push origin main:interrupted]] [[say: went on]]');
    await human.held();
    await box.run('interrupt', 'opencode');
    await human.approvals().toEqual([]);
    await human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    expect(await human.ask('@opencode [[say: next]]')).toBe('next');
    expect(box.remoteBranches()).not.toContain('interrupted');
  });

  test("a subagent's push is held, and its usage counts", async () => {
    const { box, human } = hub;
    const before = usageOf(box, 'opencode').input;
    const task = {
      description: 'Push',
      subagent_type: 'general',
      prompt: '[[run: git push origin main:sub]] [[say: inner]]',
    };
    const id = await human.send(`@opencode [[tool: task ${encodeURIComponent(JSON.stringify(task))}]] [[say: outer]]`);
    await box.run('deny', (await human.held()).id);
    expect(await human.answerTo(id)).toBe('outer');
    expect(usageOf(box, 'opencode').input).toBe(before + 4000);
  });

  test('its own prompt shows it as blocked, and an interrupt closes that', async () => {
    const { box, human } = hub;
    const id = await human.send(`@opencode [[write: ${box.home}/outside.txt no]]`);
    await human.agent('opencode').toMatchObject({ state: 'blocked', activity: 'asking something in its pane' });
    await human.sees('opencode', 'Permission required');
    await box.run('interrupt', 'opencode');
    await human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    expect(box.read(`${box.home}/outside.txt`)).toBeUndefined();
  });

  test.each([
    ['a draft', 'half a thought', 'half a thought', '\x03', /draft/],
    ['its shell mode', '!', 'Shell', '\x1b', /menu/],
    ['a menu', '\x10', 'Commands', '\x1b', /menu|draft/],
  ])('%s makes a message wait', async (_, keys, shown, undo, reason) => {
    const { human } = hub;
    await expectMailToWait(human, 'opencode', { keys, shown, undo, reason });
  });

  test('runs no tool while the hub cannot be reached', async () => {
    const { box, human } = hub;
    await human.send(
      '@opencode [[run: touch ready; until test -e gone; do sleep 0.1; done]] [[run: touch unchecked]] [[wait: 100]]',
    );
    await expect.poll(() => box.read('ready')).toBe('');
    const reconnect = cutOffHooks(box);
    box.write('gone', '');
    await expect.poll(() => heard('result').at(-1)).toContain('colab could not check this call');
    // The hub logs once that it cannot listen there. Any other fault stays for the last test to find.
    const log = () => box.read('.collab/session/hub.log');
    await expect.poll(log).toContain('EISDIR');
    reconnect();
    box.write('.collab/session/hub.log', log().replace(/^\S+ SystemError \[ERR_FS_EISDIR\].*?\n}\n/ms, ''));
    expect(box.read('unchecked')).toBeUndefined();
    await box.run('interrupt', 'opencode');
  });

  test('resumes its conversation, and counts none of it again', async () => {
    const { box } = hub;
    // An answer brings the recorded usage up to date, which the interrupt before it may not have.
    await hub.human.ask('@opencode [[say: settled]]');
    const { input } = usageOf(box, 'opencode');
    await box.run('down');
    await box.run('up');
    hub.human = await Operator.join(box);
    await box.run('send', '/resume');
    expect(await hub.human.ask('@opencode [[say: back]]')).toBe('back');
    expect(heard('prompt')[0]).toContain('[[say: hello]]');
    expect(usageOf(box, 'opencode').input).toBe(input + 1000);
  });

  test('a fork has the conversation, and its own name and usage', async () => {
    const { box, human } = hub;
    await human.call('sessions.fork', { name: 'opencode', as: 'twin' });
    expect(await human.ask('@twin [[say: here]]')).toBe('here');
    expect(heard('prompt')[0]).toContain('[[say: hello]]');
    expect(box.model.latest('opencode').instructions).toContain('You are "twin"');
    expect(usageOf(box, 'twin').input).toBe(1000);
  });

  test('has asked no other model or service, and leaves nothing running', async () => {
    // OpenCode fetches missing tools, such as ripgrep, from GitHub. The proxy refuses that too.
    expect(hub.box.model.refused.filter((host) => host !== 'github.com:443')).toEqual([]);
    expect(hub.box.read('.collab/session/hub.log')).toBe('');
    await hub.box.run('down');
    expect(processesIn(hub.box)).toEqual([]);
  });
});

test('an OpenCode that has not loaded the plugin is unguarded, and is sent nothing', async () => {
  const box = await realSandbox({ clis: ['opencode'], env: { OPENCODE_PURE: '1' } });
  await box.run('up');
  const human = await Operator.join(box);
  const id = await human.send('@opencode hello');
  await human
    .receipt(id)
    .toMatchObject({ state: 'queued', reason: expect.stringContaining("not running colab's hooks") });
  await human.agent('opencode').toMatchObject({ guarded: false });
});
