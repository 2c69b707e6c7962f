import { expect, test } from 'vitest';
import { highlight } from '../../../../src/clients/console/text/highlight.ts';
import { colab } from '../../../../themes/colab.ts';
import { textOf } from './samples.ts';

const coloured = (lines, role) => textOf(lines.flat().filter(({ fg }) => fg === colab[role]));

test('tokens take their role, across line ends too', () => {
  const lines = highlight('/* a\r\nb */\n\nconst x = f("s", 42);\n', 'src/Main.TS', colab);
  expect(lines.map(textOf)).toEqual(['/* a', 'b */', '', 'const x = f("s", 42);', '']);
  const roles = ['comment', 'keyword', 'string', 'number'];
  expect(roles.map((role) => coloured(lines, role))).toEqual(['/* ab */', 'const', '"s"', '42']);
});

test.each('sh c cpp cs css go java js json jsx kt Makefile py rb rs sql swift toml tsx yml'.split(' '))(
  '%s has a grammar',
  (language) => {
    expect(coloured(highlight('x = "text"\ny: "text"', language, colab), 'string')).toContain('"text"');
  },
);

test.each([
  ['html', '<p>a</p>', 'keyword', '<p></p>'],
  ['app/Dockerfile', 'FROM node', 'keyword', 'FROM'],
  ['diff', '-old\n+new', 'added', '+new'],
])('%s is coloured', (language, code, role, expected) => {
  expect(coloured(highlight(code, language, colab), role)).toBe(expected);
});

test.each([
  ['', 'const a'],
  ['constructor', 'const a'],
  ['js', 'const a;'.repeat(500)],
])('an unknown language or minified code is plain (%s)', (language, code) => {
  expect(highlight(code, language, colab)).toEqual([[{ text: code }]]);
});
