import { expect, test } from 'vitest';
import { isRunning } from '../../src/lib/system/processes.ts';
import { launch, operate } from '../rig/index.ts';
import { Operator } from '../rig/operator.ts';

const PUSH = '@claude [[run: git push origin main]]';

test('a grant covers that exact command for that agent, until it is revoked or the agent stops', async () => {
  const { box, human } = await operate({ agents: ['claude', 'codex'] });
  const grant = async () => {
    const id = await human.send(PUSH);
    await box.run('approve', (await human.held()).id, '--always');
    await human.answerTo(id);
  };
  const isHeld = async (text) => {
    const id = await human.send(text);
    await box.run('deny', (await human.held()).id, '--reason', 'not that');
    await human.answerTo(id);
  };
  await grant();
  await human.ask(PUSH);
  const [{ id, uses }] = await box.json('grants');
  expect(uses).toBe(1);
  await isHeld('@claude [[run: git push --force origin main]]');
  await isHeld(PUSH.replace('claude', 'codex'));
  await box.run('revoke', id);
  await grant();
  await box.run('restart', 'claude');
  expect(await box.json('grants')).toEqual([]);

  expect((await box.json('audit')).slice(0, 3)).toMatchObject([
    { status: 'approved', decidedBy: 'human', rule: 'git-push' },
    { status: 'approved', note: `By grant ${id}.` },
    { status: 'denied', note: 'not that', decidedAt: expect.stringMatching(/^\d{4}-/) },
  ]);
});

test('a halt interrupts, holds mail and denies every tool, across a restart', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.receipt(await human.send('@claude [[wait: 600]]')).toMatchObject({ state: 'delivered' });
  await box.run('halt');
  await human.agent('claude').toMatchObject({ state: 'idle' });
  const queued = await human.send('@claude [[run: touch later]]');
  await box.run('down');
  await box.run('up');

  const again = await Operator.join(box);
  await again.agent('claude').toMatchObject({ state: 'idle' });
  await again.type('claude', '[[run: touch now]]\r');
  await again.sees('claude', 'halted all agents');
  await again.receipt(queued).toMatchObject({ state: 'queued', reason: expect.stringContaining('halted') });
  await box.run('continue');
  await again.answerTo(queued);
  expect([box.read('now'), box.read('later')]).toEqual([undefined, '']);
});

test('halt --kill ends the agents and what they started, and not the hub', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.ask('@claude [[run: nohup sleep 600 >/dev/null 2>&1 & echo $! > pid]]');
  await box.run('halt', '--kill');
  expect(isRunning(Number(box.read('pid')))).toBe(false);
  expect(await box.json('status')).toMatchObject({ agents: [{ state: 'exited' }], halted: { by: 'human' } });
});

test("operator commands from an agent's shell are refused, with or without its environment", async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.send(PUSH);
  const { id } = await human.held();
  const commands = [`approve ${id}`, `deny ${id}`, 'continue', 'trust', 'down', `send /approve`];
  const script = commands
    .map((command) => `env -u COLAB_LAUNCH -u COLAB_SOCKET colab ${command}; echo "exit $?"`)
    .join('; ');
  await box.run('spawn', 'custom', '--name', 'sly', '--', 'sh', '-c', script);
  await human.agent('sly').toMatchObject({ state: 'exited' });
  expect((await human.screen('sly')).match(/Only the human.*\nexit 1/g)).toHaveLength(commands.length);
  expect(await box.json('approvals')).toMatchObject([{ id }]);
});

test('the modal shows the way through scripts, what a push would send, and hidden characters', async () => {
  const colab = await launch({ agents: ['claude'] });
  colab.box.write('package.json', JSON.stringify({ scripts: { release: 'sh ship.sh' } }));
  colab.box.write('ship.sh', 'git push --force origin main\n');
  await colab
    .type('@claude [[run: npm run release # %E2%80%AE%E2%80%8B%07]]')
    .press('enter')
    .sees('Approve this command?');
  expect(colab.screen).toMatch(/Via +npm run release → .*ship.sh → git push/);
  expect(colab.screen).toContain('<U+202E><U+200B>␇');
  expect(colab.screen).toMatch(/[Ff]orced.* Start/s);
  expect(colab.output).toContain('\x07\x1b]9;colab: claude needs your approval');
  await colab.press('n').sees('claude answered');

  colab.box.write('Jenkinsfile', 'old line\n');
  await colab
    .type('@claude [[write: Jenkinsfile new line]]')
    .press('enter')
    .sees(/┃ -old line.*\n.*┃ \+new line/);
});

test('the Approvals screen lists decisions and revokes a grant, and one key halts', async () => {
  const colab = await launch({ agents: ['claude'], width: 80, height: 24 });
  await colab.press('prefix', 'a').sees('No call has been held');
  await colab.box.run('send', PUSH);
  await colab.sees('Approve this command?');
  await colab.press('A').sees('approved by human');
  await colab.press('g').sees('until it stops');
  await colab.press('x').seesNo('granted');
  await colab.press('prefix', 'h').sees('HALTED');
  await colab.press('i').type('/continue').press('enter').seesNo('HALTED');
});

test('/resume brings back the agents that halt --kill ended', async () => {
  const { box, human } = await operate({ agents: ['claude'] });
  await human.ask('@claude hi');
  await box.run('halt', '--kill');
  await box.run('continue');
  expect(await box.run('send', '/resume')).toBe('Resumed claude.');
  await human.agent('claude').toMatchObject({ state: 'idle' });
});
