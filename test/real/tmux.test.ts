import { execaSync } from 'execa';
import { expect, onTestFinished, test } from 'vitest';
import { rowOf } from '../../src/api/terminal/rows.ts';
import { attach, sandbox } from '../rig/index.ts';
import { Terminal } from '../rig/terminal.ts';

// A zoomed pane in a console of 100×30.
const PANE = { x: 1, y: 3, width: 98, height: 22 };
const SAMPLE = Array.from(
  { length: 80 },
  (_, n) => `def step_${n}(x):  # 日本語 é\n\treturn "${'long '.repeat(n % 30)}" * ${n}`,
).join('\n');

/** Each cell's text and style. A blank shows only its background and whether it is inverse. */
function cellsOf({ emulator: { buffer } }: Terminal, { x, y, width, height }: typeof PANE) {
  return Array.from({ length: height }, (_, row) => {
    const runs = rowOf(buffer.active.getLine(y + row), x + width, buffer.active.getNullCell());
    const cells = runs.flatMap(([style, text]) =>
      [...text].map((each) => (each === ' ' && !/(^|;)(7|4\d|10\d)(;|$)/.test(style) ? ' ' : `${each}${style}`)),
    );
    return cells.slice(x).join('|');
  });
}

test.each([
  [
    'vim',
    ['vim', '-u', 'NONE', '-n', '-i', 'NONE', '-c', 'set bg=dark nocp nu ls=2|syntax on', 'sample.py'],
    [
      ['40Gzt', 'step_20'],
      [':vsplit\r', /sample.py.*sample.py/],
      ['ihello \x1b', 'hello '],
    ],
  ],
  [
    'less',
    ['less', 'sample.py'],
    [
      [' ', 'step_12'],
      ['/step_50\r', 'step_52'],
      ['G', '(END)'],
    ],
  ],
  [
    'top',
    ['top', '-p', '1', '-d', '600'],
    [
      ['', 'COMMAND'],
      ['f', 'Fields Management'],
    ],
  ],
])('%s leaves the same cells in a pane as in tmux', async (name, command, steps) => {
  const words = ['env', 'TERM=xterm-256color', ...command];
  const box = sandbox();
  box.write('sample.py', SAMPLE);
  const colab = attach(box, { width: 100, height: 30, args: ['--agents', 'none'] });
  await colab.sees('Dashboard');
  await box.run('spawn', 'custom', '--name', 'job', '--', 'sh', '-c', 'read go; clear; exec "$@"', 'sh', ...words);
  await colab.sees('1 job');
  await colab.press('prefix', 'z').sees('[zoomed]');
  colab.press('enter');

  box.write('tmux.conf', 'set -g status off\nset -s escape-time 0\n');
  const tmux = ['tmux', '-S', box.path('tmux.sock'), '-f', box.path('tmux.conf'), '-u'];
  const reference = new Terminal([...tmux, 'new', ...words], { cwd: box.repo, env: box.env, ...PANE });
  onTestFinished(() => void execaSync(tmux[0], [...tmux.slice(1), 'kill-server'], { reject: false }));

  await Promise.all([colab, reference].map((terminal) => terminal.sees(name === 'top' ? 'COMMAND' : 'step_1')));
  for (const [keys, sign] of steps) {
    await Promise.all([colab, reference].map((terminal) => terminal.type(keys).sees(sign)));
    // top's first screen holds the time and the load.
    if (sign === 'COMMAND') continue;
    const differences = () => {
      const wanted = cellsOf(reference, { ...PANE, x: 0, y: 0 });
      return cellsOf(colab, PANE).flatMap((row, y) => (row === wanted[y] ? [] : [row, wanted[y]]));
    };
    await expect.poll(differences, { timeout: 10_000 }).toEqual([]);
  }
});
