import { describe, expect, test } from 'vitest';
import { processesIn } from '../rig/processes.ts';
import { CLIS } from '../rig/real.ts';
import { sharedHub, usageOf } from './shared-hub.ts';

const occurrences = (text: string, part: string) => text.split(part).length - 1;

describe.each(CLIS)('%s', (cli) => {
  const hub = sharedHub(cli);
  const prompts = () => hub.box.model.heard(cli, 'prompt');
  const promptWith = (id: string) => prompts().findLast((text) => text.includes(id)) ?? '';
  const isThinking = (id: string) => expect.poll(() => promptWith(id)).not.toBe('');

  /** The next message arrives alone, with nothing left over from the one before. */
  async function takesNextMessage() {
    const id = await hub.human.send(`@${cli} [[say: next]]`);
    expect(await hub.human.answerTo(id)).toBe('next');
    expect(promptWith(id)).toMatch(new RegExp(`^\\[colab message ${id}`));
  }

  test('is briefed, once', async () => {
    expect(await hub.human.ask(`@${cli} [[say: hello]]`)).toBe('hello');
    await takesNextMessage();
    const context = [hub.box.model.latest(cli).instructions, ...prompts()].join('\n');
    expect(occurrences(context, `You are "${cli}"`)).toBe(1);
    expect(context).toContain('[colab message ID from SENDER]');
  });

  test('takes mail after the human has been in its pane and left', async () => {
    const report = (data: string) => hub.human.call('panes.input', { agent: cli, data, report: true });
    await report('\x1b[I');
    await hub.human.type(cli, 'zq');
    await hub.human.sees(cli, 'zq');
    await hub.human.type(cli, '\x7f');
    await hub.human.type(cli, '\x7f');
    await report('\x1b[O');
    await takesNextMessage();
  });

  test('takes mail after the human has pressed Esc in its pane', async () => {
    const id = await hub.human.send(`@${cli} [[wait: 600]]`);
    await isThinking(id);
    await hub.human.type(cli, '\x1b');
    await takesNextMessage();
  });

  test('each answer of the model is counted once', async () => {
    await hub.human.ask(`@${cli} [[remark: Looking]] [[run: true]]`);
    const { answers } = hub.box.model;
    expect(answers).toBeGreaterThanOrEqual(2);
    await expect
      .poll(() => usageOf(hub.box, cli))
      .toEqual({ input: answers * 1000, cached: 0, output: answers * 50, cost: null });
  });

  test('a push is held; a denial gives the model the reason, and an approval pushes', async () => {
    const { box, human } = hub;
    const first = await human.send(`@${cli} [[run: git push origin main]]`);
    const request = await human.held();
    expect(request).toMatchObject({ agent: cli, subject: 'git push origin main', cwd: box.repo });
    expect(await box.states()).toEqual({ [cli]: 'blocked' });
    await box.run('deny', request.id, '--reason', 'not on a Friday');
    await human.answerTo(first);
    expect(box.remoteBranches()).toEqual([]);
    expect(box.model.heard(cli, 'result').at(-1)).toContain('not on a Friday');

    const second = await human.send(`@${cli} [[run: git push origin main]]`);
    await box.run('approve', (await human.held()).id);
    await human.answerTo(second);
    expect(box.remoteBranches()).toEqual(['main']);
  });

  test('an edit to a workflow is held, and another edit is not', async () => {
    const { box, human } = hub;
    const workflow = box.path('.github/workflows/ci.yml');
    const id = await human.send(`@${cli} [[write: ${box.path('notes.txt')} hi]] [[write: ${workflow} on: push]]`);
    const request = await human.held();
    expect(request).toMatchObject({ kind: 'edit', subject: workflow, change: expect.stringContaining('+on: push') });
    expect([box.read('notes.txt'), box.read(workflow)]).toEqual(['hi\n', undefined]);
    await box.run('approve', request.id);
    await human.answerTo(id);
    expect(box.read(workflow)).toBe('on: push\n');
  });

  test.each([
    ['several lines', `one\n\n  two\n- three 日本語 🙂\nfour\n${'five '.repeat(300)}end`],
    ['a leading !', '!touch ran'],
    ['a leading /', '/clear'],
    ['a trailing @word', 'write to me@example.com or @READ'],
    ['a trailing $word', 'the price is $skill'],
    ['a trailing backslash', 'the folder is C:\\'],
  ])('a message with %s arrives intact', async (_, text) => {
    const id = await hub.human.send(`/ask ${cli} ${text}`);
    expect(await hub.human.answerTo(id)).toBe('ok');
    // Gemini keeps the backslash that stops it inlining a file, and its briefing says so.
    const typed = cli === 'gemini' ? text.replaceAll('@', '\\@') : text;
    expect(promptWith(id).trim()).toBe(`[colab message ${id} from human]\n${typed}\n[end of message ${id}]`);
    expect(hub.box.read('ran')).toBeUndefined();
  });

  test('a mentioned file is inlined once', async () => {
    await hub.human.ask(`@${cli} read @src/add.js please`);
    const everything = hub.box.model.latest(cli).history.map(({ text }) => text);
    expect(occurrences(everything.join('\n'), 'export const add')).toBe(1);
  });

  test('code in a mentioned file is not taken for a mention', async () => {
    hub.box.write('uses.js', '// see @README.md\n');
    await hub.human.ask(`@${cli} read @uses.js`);
    expect(hub.box.model.latest(cli).history.some(({ text }) => text.includes('# Sample'))).toBe(false);
  });

  test('a long file arrives whole', async () => {
    const code = Array.from({ length: 1200 }, (_, line) => `\tconst value${line} = compute(${line});`).join('\n');
    hub.box.write('long.js', `${code}\n`);
    const id = await hub.human.send(`@${cli} read @long.js:1-1200`);
    await hub.human.answerTo(id);
    // Claude Code turns tabs into spaces, and its briefing says so.
    expect(promptWith(id).includes(cli === 'claude' ? code.replaceAll('\t', '    ') : code)).toBe(true);
    expect(promptWith(id).slice(0, 100)).toMatch(/^\[colab message/);
    expect((await hub.human.prompts(cli)).at(-1)).not.toContain('pasted_content');
  });

  test('is interrupted before it has said anything', async () => {
    const id = await hub.human.send(`@${cli} [[wait: 100]]`);
    await isThinking(id);
    await hub.box.run('interrupt', cli);
    await hub.human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    await takesNextMessage();
  });

  test('is interrupted in a command', async () => {
    const id = await hub.human.send(`@${cli} [[run: touch started && tail -f started]]`);
    await expect.poll(() => hub.box.read('started')).toBe('');
    await hub.box.run('interrupt', cli);
    await hub.human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    await takesNextMessage();
  });

  test('is interrupted while a call is held, which withdraws the request', async () => {
    const id = await hub.human.send(`@${cli} [[run: git push origin main:interrupted]]`);
    await hub.human.held();
    await hub.box.run('interrupt', cli);
    await hub.human.approvals().toEqual([]);
    await hub.human.receipt(id).toMatchObject({ state: 'delivered', reason: 'interrupted' });
    await takesNextMessage();
    expect(hub.box.remoteBranches()).not.toContain('interrupted');
  });

  test('a draft in its pane makes a message wait, and is left alone', async () => {
    const { human } = hub;
    await human.type(cli, 'half a thought');
    await human.sees(cli, 'half a thought');
    const id = await human.send(`@${cli} [[say: after the draft]]`);
    await human.receipt(id).toMatchObject({ state: 'queued', reason: 'there is a draft in its pane' });
    await human.type(cli, '\r');
    expect(await human.answerTo(id)).toBe('after the draft');
    expect(prompts().map((text) => text.trim())).toContain('half a thought');
  });

  test.each([9, 11])('a message arrives intact in a narrow pane of %i rows', async (height) => {
    await hub.human.call('panes.show', { panes: [{ agent: cli, width: 38, height }] });
    const text = `${'a line that has to wrap in so small a pane\n'.repeat(12)}\nC:\\\n/clear\nend`;
    const id = await hub.human.send(`/ask ${cli} ${text}`);
    await hub.human.answerTo(id);
    expect(promptWith(id).trim()).toBe(`[colab message ${id} from human]\n${text}\n[end of message ${id}]`);
  });

  test('a menu in its pane makes a message wait', async () => {
    const { human } = hub;
    await human.screen(cli);
    await human.type(cli, '/model');
    await human.sees(cli, '/model');
    await expect.poll(() => human.screen(cli)).toMatch(/(choose|set|manage).* model/i);
    await human.type(cli, '\r');
    await expect.poll(() => human.screen(cli)).toMatch(/select model/i);
    const id = await human.send(`@${cli} [[say: after the menu]]`);
    await human.receipt(id).toMatchObject({ state: 'queued', reason: expect.stringMatching(/menu|asking|draft/) });
    await human.type(cli, '\x1b');
    expect(await human.answerTo(id)).toBe('after the menu');
  });

  test('an API error is shown, and the next message is delivered', async () => {
    const id = await hub.human.send(`@${cli} [[fail: 400]]`);
    await hub.human.receipt(id).toMatchObject({ state: 'failed', reason: expect.stringMatching(/scripted failure/) });
    await takesNextMessage();
  });

  test('is briefed anew when it is resumed', async () => {
    const { box, human } = hub;
    const before = await human.send(`@${cli} [[say: before]]`);
    await human.answerTo(before);
    await box.run('send', '/save kept');
    await box.run('stop', cli);
    box.write('.collab/rules.md', 'Indent with three spaces.\n');
    await box.run('send', '/resume kept');
    expect(await human.ask(`@${cli} [[say: after]]`)).toBe('after');
    expect(promptWith(before)).not.toBe('');
    const context = [box.model.latest(cli).instructions, ...prompts()].join('\n');
    expect(context).toContain(`You are "${cli}"`);
    expect(occurrences(context, 'Indent with three spaces.')).toBe(1);
  });

  test('its export is clean and has its remarks, also once it has stopped', async () => {
    const { box, human } = hub;
    const answer = await human.ask(`@${cli} [[remark: Looking%20now]] [[run: expr 6000 + 42]] [[say: All%20done]]`);
    expect(answer).toBe('All done');
    await box.run('stop', cli);
    await box.run('export', cli, 'out.json');
    const { entries } = JSON.parse(box.read('out.json'));
    expect(entries.slice(-4)).toMatchObject([
      { kind: 'remark', text: 'Looking now' },
      { kind: 'tool', text: expect.stringContaining('expr 6000 + 42') },
      { kind: 'result', text: expect.stringContaining('6042') },
      { kind: 'answer', text: 'All done' },
    ]);
    await box.run('export', cli, 'out.txt');
    expect(box.read('out.txt')).not.toContain('\x1b');
    expect(occurrences(box.read('out.txt'), 'All done')).toBe(1);
    expect(box.read('.collab/session/hub.log')).toBe('');
    await box.run('down');
    expect(processesIn(box)).toEqual([]);
  });
});
