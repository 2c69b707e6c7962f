import { expect, test } from 'vitest';
import { attach, launch, shell } from '../../rig/index.ts';

const [WHEEL_UP, WHEEL_DOWN] = [64, 65];

test('clicks focus panes and the composer, and follow tabs, diff links and buttons', async () => {
  const colab = await launch({ agents: ['claude', 'codex'] });
  await colab.sees('codex: a scripted');
  await colab.click('codex: a scripted').sees('┏━ 2 codex');
  await colab
    .click('@path to attach')
    .type('@claude [[write: a.txt hello]] [[run: git push origin main]]')
    .press('enter')
    .sees('y approve');
  // The link can show before the answer does, and then moves down to stand under it.
  await colab.click('y approve').sees(/│ ok .*\n│ ± a\.txt/);
  expect(colab.box.remoteBranches()).toEqual(['main']);
  await colab.click('a.txt +1').sees('1 + hello');
  await colab.click('Agents').sees('codex collaborator');
  await colab.click('codex collaborator').sees('› codex');
});

test('dragged dividers and the layout are remembered', async () => {
  const first = await launch({ agents: ['claude', 'codex'] });
  await first.sees('2 codex ○ idle ─');
  const { x, y } = first.find('╭─ 2 codex');
  const isMoved = (colab) => colab.lines[y + 5].slice(x + 20).startsWith('╭─ 2 codex');
  await first
    .drag({ x, y: 10 }, { x: x + 20, y: 10 })
    .drag({ x: 140, y }, { x: 140, y: y + 5 })
    .until(() => isMoved(first));
  await first.press('prefix', 'd').exited;
  const second = attach(first.box);
  await second.until(() => isMoved(second));
  await second.press('prefix', 'space').seesNo('╭─ 2 codex');
});

test('the wheel scrolls back and returns by itself, and a drag copies', async () => {
  const colab = await shell({ width: 100, height: 24 });
  await colab
    .type('seq 1001 1100')
    .press('enter')
    .sees(/1100.*\n.*sh> /);
  const at = colab.find('1099');
  await colab.mouse(WHEEL_UP, at).mouse(WHEEL_UP, at).sees('┃1080');
  await colab.mouse(WHEEL_DOWN, at).mouse(WHEEL_DOWN, at).seesNo('copy mode');
  await colab.drag({ x: at.x + 1, y: at.y }, { x: at.x + 2, y: at.y + 1 }).sees('Copied 2 lines');
  expect(colab.clipboard).toBe('099\n110');
});

test('the wheel scrolls a program on the alternate screen', async () => {
  const colab = await shell();
  await colab
    .type("printf '\\033[?1049h\\033[?1h'; stty raw; echo RE''ADY; head -c 3 | od -An -c")
    .press('enter')
    .sees('READY');
  await colab.mouse(WHEEL_UP, colab.find('READY')).sees(/033 +O +A/);
});

test('a program that asks gets the mouse in its own cells, and focus events', async () => {
  const colab = await shell();
  await colab
    .type("clear; printf '\\033[?1002;1006;1004h'; stty raw -echo; echo RE''ADY; cat -v")
    .press('enter')
    .sees('┃READY');
  const { x, y } = colab.find('READY');
  await colab.drag({ x: x + 2, y }, { x: x + 4, y: y + 1 }).sees('^[[<0;3;1M^[[<32;5;2M^[[<0;5;2m');
  await colab.send('\x1b[O\x1b[I').press('prefix', 'i').sees('^[[O^[[I^[[O');
});

test('the mouse can be turned off, in the settings or by a key', async () => {
  const colab = await launch({ agents: ['claude'], settings: '[app]\nmouse = false' });
  expect(colab.emulator.modes.mouseTrackingMode).toBe('none');
  await colab.press('prefix', 'm').until(() => colab.emulator.modes.mouseTrackingMode === 'drag');
});

test('copy mode searches, selects, and copies a wrapped line whole', async () => {
  const colab = await shell({ width: 100, height: 24 });
  await colab.type("printf '日本 Nee''dle%0100d end\\n' 7; seq 50").press('enter').sees('┃50');
  await colab.press('prefix', '[', '/').type('needle').press('enter', 'v', 'j', '$', 'y').sees('Copied 1 line');
  expect(colab.clipboard).toBe(`Needle${'7'.padStart(100, '0')} end`);
  for (const way of [
    ['/', 'x', 'escape'],
    ['v', 'prefix', 'escape'],
  ]) {
    await colab.press('prefix', '[').sees('copy mode');
    await colab.press(...way).seesNo('copy mode');
  }
});

test("copy mode's search takes typing, a paste, Backspace and Ctrl+U", async () => {
  const colab = await shell({ width: 100, height: 24 });
  await colab
    .press('prefix', '[', '/')
    .type('wrong')
    .sees(/Search: wrong *$/m);
  await colab.type('\x15').sees(/Search: *$/m);
  await colab.type('日本 nx\x7fe\x1b[200~ed\nle\x1b[201~s').sees(/Search: 日本 need les *$/m);
});

test('keys are rebound in the settings, and a mistake is named', async () => {
  const colab = await launch({
    agents: ['claude'],
    settings: '[app]\nprefix_key = "ctrl+b"\n[keys]\nzoom = "d"\npalete = "f2"',
  });
  await colab.sees('Did you mean palette?');
  await colab.press('ctrl+b').sees('d zoom');
  await colab.press('d').sees('[zoomed]');
});
