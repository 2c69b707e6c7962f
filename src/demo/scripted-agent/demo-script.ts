interface Scene {
  agent: string;
  cue: RegExp;
  steps: string[];
}

const step = (verb: string, argument: string | number): string => `[[${verb}: ${encodeURIComponent(argument)}]]`;
const tool = (name: string, input: object): string => step('mcp', `${name} ${JSON.stringify(input)}`);
const write = (path: string, ...lines: string[]): string => step('write', `${path} ${lines.join('\n')}`);
const pause = step('wait', 1);

const total = (...body: string[]): string =>
  write(
    'src/cart.js',
    'export function total(items, discount = 0) {',
    '  const sum = items.reduce((sum, item) => sum + item.price, 0);',
    ...body,
    '}',
  );
const ROUNDED = total('  return Math.round(sum * (1 - discount) * 100) / 100;');

const SCENES: Scene[] = [
  {
    agent: 'dev',
    cue: /add a discount/i,
    steps: [
      tool('reserve_files', { paths: ['src/**'], reason: 'adding discounts' }),
      pause,
      total('  return sum * (1 - discount);'),
      pause,
      step('say', '`total` now takes a discount.\n\n@qa please review `src/cart.js`.'),
    ],
  },
  {
    agent: 'qa',
    cue: /please review/,
    steps: [
      pause,
      ROUNDED,
      pause,
      tool('send_message', {
        to: ['dev'],
        subject: 'Rounding',
        body: 'The total needs rounding to cents, but you hold `src/**`. May I have it?',
      }),
      step('say', 'My fix was stopped by a reservation, so I have asked dev for the file.'),
    ],
  },
  {
    agent: 'dev',
    cue: /May I have it/,
    steps: [pause, tool('release_files', {}), step('say', '@qa it is yours now.')],
  },
  {
    agent: 'qa',
    cue: /it is yours/,
    steps: [
      pause,
      ROUNDED,
      write(
        'test/cart.test.js',
        "import { total } from '../src/cart.js';",
        '',
        'console.assert(total([{ price: 19.99 }], 0.15) === 16.99);',
      ),
      pause,
      step('say', 'Rounded, with a test.\n\n@dev ready to ship.'),
    ],
  },
  {
    agent: 'dev',
    cue: /ready to ship/,
    steps: [
      pause,
      step('run', 'git add src test && git commit -qm "Add discounts" && git push origin main'),
      step('say', 'That is the tour. Press Tab for the threads, the diffs and the audit, and type `/exit` to leave.'),
    ],
  },
];

const OFF_SCRIPT = step(
  'say',
  'I am scripted, and know only the tour. Run `colab` in your own repository for real agents.',
);

/** The directives that one of the demo's agents follows for a prompt. */
export function demoScript(agent: string, prompt: string): string {
  return SCENES.find((scene) => scene.agent === agent && scene.cue.test(prompt))?.steps.join('') ?? OFF_SCRIPT;
}
