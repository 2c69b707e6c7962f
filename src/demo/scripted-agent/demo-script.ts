/** What an agent of the tour does when its prompt matches. */
interface Scene {
  agent: string;
  promptPattern: RegExp;
  steps: string[];
}

const directive = (verb: string, argument: string | number): string => `[[${verb}: ${encodeURIComponent(argument)}]]`;
const callTool = (name: string, input: object): string => directive('mcp', `${name} ${JSON.stringify(input)}`);
const write = (path: string, ...lines: string[]): string => directive('write', `${path} ${lines.join('\n')}`);
const pause = directive('wait', 1);

const writeCart = (...body: string[]): string =>
  write(
    'src/cart.js',
    'export function total(items, discount = 0) {',
    '  const sum = items.reduce((sum, item) => sum + item.price, 0);',
    ...body,
    '}',
  );
const WRITE_ROUNDED_CART = writeCart('  return Math.round(sum * (1 - discount) * 100) / 100;');

const SCENES: Scene[] = [
  {
    agent: 'dev',
    promptPattern: /add a discount/i,
    steps: [
      callTool('reserve_files', { paths: ['src/**'], reason: 'adding discounts' }),
      pause,
      writeCart('  return sum * (1 - discount);'),
      pause,
      directive('say', '`total` now takes a discount.\n\n@qa please review `src/cart.js`.'),
    ],
  },
  {
    agent: 'qa',
    promptPattern: /please review/,
    steps: [
      pause,
      WRITE_ROUNDED_CART,
      pause,
      callTool('send_message', {
        to: ['dev'],
        subject: 'Rounding',
        body: 'The total needs rounding to cents, but you hold `src/**`. May I have it?',
      }),
      directive('say', 'My fix was stopped by a reservation, so I have asked dev for the file.'),
    ],
  },
  {
    agent: 'dev',
    promptPattern: /May I have it/,
    steps: [pause, callTool('release_files', {}), directive('say', '@qa it is yours now.')],
  },
  {
    agent: 'qa',
    promptPattern: /it is yours/,
    steps: [
      pause,
      WRITE_ROUNDED_CART,
      write(
        'test/cart.test.js',
        "import { total } from '../src/cart.js';",
        '',
        'console.assert(total([{ price: 19.99 }], 0.15) === 16.99);',
      ),
      pause,
      directive('say', 'Rounded, with a test.\n\n@dev ready to ship.'),
    ],
  },
  {
    agent: 'dev',
    promptPattern: /ready to ship/,
    steps: [
      pause,
      directive('run', 'git add src test && git commit -qm "Add discounts" && git push origin main'),
      directive(
        'say',
        'That is the tour. Press Tab for the threads, the diffs and the audit, and type `/exit` to leave.',
      ),
    ],
  },
];

const DEFAULT_ANSWER = directive(
  'say',
  'I am scripted, and know only the tour. Run `colab` in your own repository for real agents.',
);

/** The directives that one of the demo's agents follows for a prompt. */
export function demoScript(agent: string, prompt: string): string {
  return (
    SCENES.find((scene) => scene.agent === agent && scene.promptPattern.test(prompt))?.steps.join('') ?? DEFAULT_ANSWER
  );
}
