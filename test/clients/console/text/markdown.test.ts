import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderMarkdown } from '../../../../src/clients/console/text/markdown.ts';
import { lineWidth } from '../../../../src/clients/console/text/spans.ts';
import { colab } from '../../../../themes/colab.ts';
import { SEEDED, textOf } from './samples.ts';

const render = (source, width = 60) =>
  renderMarkdown(source, width, colab, (name) => (name === 'claude-2' ? '#123456' : undefined));
const rows = (source, width) => render(source, width).map((line) => textOf(line).trimEnd());
const spansWith = (source, matches) =>
  render(source)
    .flat()
    .filter(matches)
    .map(({ text }) => text)
    .filter(Boolean);

test.each([
  ['', []],
  ['\n\none\ntwo  \nthree\n\n\n\nfour\n\n', ['one', 'two', 'three', '', 'four']],
  ['# Title\n\ntext\n## Next\nmore', ['Title', '', 'text', 'Next', 'more']],
  [
    '- one two three four five\n  - inner\n- b\n\nend',
    ['• one two three four', '  five', '  • inner', '• b', '', 'end'],
  ],
  ['9. a\n12. b', ['9.  a', '12. b']],
  ['- a\n\n- b', ['• a', '', '• b']],
  ['- [x] done\n- [ ] to do', ['• [x] done', '• [ ] to do']],
  ['- [x] done\n\n- [ ] to do', ['• [x] done', '', '• [ ] to do']],
  ['> a\n>\n> b\n\nc', ['▎ a', '▎', '▎ b', '', 'c']],
  ['a\n---\n\nb', ['a', '─'.repeat(20), '', 'b']],
  ['```sh\nls  *\n\n  x\n```\n\nend', ['│ ls  *', '│', '│   x', '', 'end']],
  ['```\nnot closed', ['│ not closed']],
  ['[docs](http://a.b)', ['docs (http://a.b)']],
  ['| a | n |\n|---|--:|\n| bb | 100 |\n\nend', ['a  │   n', '───┼────', 'bb │ 100', '', 'end']],
  ['|a|b|\n|-|-|\n|x|one two three four|', ['a │ b', `──┼${'─'.repeat(17)}`, 'x │ one two three', '  │ four']],
])('%j is laid out', (source, expected) => {
  expect(rows(source, 20)).toEqual(expected);
});

test.each([
  '[[run: a_b * c]]',
  '[[run: echo `date` *a* **b**]]',
  'do [[run: echo *a*]] now',
  'src/**/*.ts and test/**/*.ts',
  '**/*.ts and src/**',
  '*.ts, *.js and foo*',
  'rm a/* b/*',
  '__init__.py and __name__',
  '2*3*4 and 2**3**4',
  'f(*args, **kwargs) and g(*a, **k)',
  '~/a and b~ or ~5~',
  'find -name \\*.ts C:\\a\\_b',
  '<div>\n<b>a</b> &amp; &#35; <!-- c -->\n</div>',
  'Map<string, T> <http://a.b> me@a.bc',
  '[note]: http://a.b',
  'handlers[0](event)',
  '|a|b|\n|-|-|\n|x|y || z|',
])('%j is shown as typed', (source) => {
  expect(rows(source).join('\n')).toBe(source);
});

test('inline styles nest', () => {
  const source = '**bold `code`**, (*it*) ~~gone~~ ***both***. **src/**';
  expect(rows(source)).toEqual(['bold code, (it) gone both. src/']);
  expect(spansWith(source, ({ bold }) => bold)).toEqual(['bold ', 'code', 'both', 'src/']);
  expect(spansWith(source, ({ italic }) => italic)).toEqual(['it', 'both']);
  expect(spansWith(source, ({ strike }) => strike)).toEqual(['gone']);
  expect(spansWith(source, ({ fg }) => fg === colab.code)).toEqual(['code']);
});

test('fenced code has syntax colour', () => {
  expect(spansWith('```ts title\nreturn x\n```', ({ fg }) => fg === colab.keyword)).toEqual(['return']);
});

test('only a known name outside code is a mention', () => {
  const source = '@claude-2, @nobody `@claude-2` a@claude-2\n```\n@claude-2\n```';
  expect(spansWith(source, ({ fg, bold }) => bold && fg === '#123456')).toEqual(['@claude-2']);
});

test.each([
  ['deep quotes', `${'>'.repeat(5000)} a`],
  ['open emphasis', '*a '.repeat(20_000)],
  ['brackets', '['.repeat(50_000)],
  ['a huge message', '**a** b\n\n'.repeat(20_000)],
])('%s falls back to plain text', (_, source) => {
  expect(rows(source).join('').replace(/\s/g, '')).toBe(source.replace(/\s/g, ''));
});

test('any source stays inside the width and keeps its words', () => {
  const marks = ['\n', '\n\n', ' ', '    ', '- ', '1. ', '> ', '# ', '*', '**', '_', '`', '\n```\n', '|', '\n|-|-|\n'];
  const unit = fc.constantFrom(...marks, '[', '](', ')', '<', '\t', '\x1b', '[ ] ', 'Q', 'Q', 'Q ', '漢');
  const count = (text) => text.split('Q').length;
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 40, size: 'max' }), fc.integer({ min: 2, max: 40 }), (source, width) => {
      const lines = render(source, width);
      expect(Math.max(0, ...lines.map(lineWidth))).toBeLessThanOrEqual(width);
      expect(count(textOf(lines.flat()))).toBe(count(source));
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

test.each([
  ['quotes', `${'>'.repeat(5000)} deep`],
  ['lists', `${'- '.repeat(5000)}deep`],
  ['emphasis', `${'*a _b '.repeat(70)}${' b_ a*'.repeat(70)}\n\n`.repeat(22)],
])('a tangle of %s is shown as typed', (_, source) => {
  expect(rows(source).join('').replaceAll(' ', '')).toBe(source.replace(/\s/g, ''));
});
