import { expect, test } from 'vitest';
import { isRunning } from '../../../src/lib/system/processes.ts';
import { attach, launch, sandbox } from '../../rig/index.ts';

test('opens with a pane for each agent, and scaffolds .collab/', async () => {
  const colab = await launch({ agents: ['claude', 'codex'] });
  await colab.sees('claude: a scripted agent');
  await colab.sees('codex: a scripted agent');
  await colab.sees(/1 claude ○ idle +2 codex ○ idle/);
  expect(colab.box.read('.collab/settings.toml')).toContain('[app]');
});

test('draws live frames when CI is set', async () => {
  const colab = await launch({ agents: ['claude'], env: { CI: 'true' } });
  await colab.type('@claude [[say: live]]').press('enter').sees('claude answered');
});

test('with no agent CLI, opens a shell and says how to get one', async () => {
  const colab = await launch();
  await colab.sees('npm install -g');
  await colab.sees('unguarded');
  await colab.press('prefix', '1').type('echo $((6 * 7))x').press('enter').sees('42x');
});

test('outside a repository, says what to do', async () => {
  const colab = attach(sandbox({ git: 'none' }));
  expect(await colab.exited).toBe(1);
  expect(colab.output).toContain('--no-require-git');
});

test('detaching keeps the agents, and attaching restores the panes, the chat and the draft', async () => {
  const first = await launch({ agents: ['claude'] });
  await first.type('@claude [[say: remember me]]').press('enter').sees('● remember me');
  const { agents } = await first.box.json('status');
  first.type('half a thought').press('prefix', 'd');
  expect(await first.exited).toBe(0);
  expect(first.emulator.buffer.active.type).toBe('normal');

  const second = attach(first.box);
  await second.sees('● remember me');
  await second.sees('half a thought');
  await second.sees('claude answered');
  expect((await first.box.json('status')).agents[0].pid).toBe(agents[0].pid);
});

test.each([
  ['/exit', (colab) => colab.type('/exit').press('enter')],
  ['Ctrl+C, then s', (colab) => colab.press('ctrl+c', 's')],
  ['colab down', (colab) => colab.box.run('down')],
])('%s stops everything', async (_, stop) => {
  const colab = await launch({ agents: ['claude'] });
  const { hub, agents } = await colab.box.json('status');
  await stop(colab);
  expect(await colab.exited).toBe(0);
  await expect.poll(() => [hub.pid, agents[0].pid].filter(isRunning)).toEqual([]);
});

test("asks before running a repository's own command", async () => {
  const box = sandbox();
  box.write('.collab/settings.toml', '[agents.ticker]\nruntime = "custom"\ncommand = ["sh", "-c", "touch ran; cat"]\n');
  const colab = attach(box);
  await colab.sees("Trust this repository's settings?");
  await colab.sees('touch ran');
  expect(box.read('ran')).toBeUndefined();
  await colab.press('y').sees('1 ticker');
  await expect.poll(() => box.read('ran')).toBe('');
});

test('a mistyped theme is reported', async () => {
  const colab = await launch({ agents: ['claude'], settings: '[app]\ntheme = "nrod"' });
  await colab.sees('Did you mean nord?');
});
