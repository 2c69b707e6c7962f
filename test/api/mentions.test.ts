import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mentionAt, parseMentions } from '../../src/api/mentions.ts';
import { maskCode } from '../../src/lib/text/mask-code.ts';

test.each([
  ['@Claude fix it', 'claude', ''],
  ['@claude, @CODEX and @a-2: ask @gemini', 'claude codex a-2', 'gemini'],
  ['@claude @claude hi @claude', 'claude', ''],
  ['@src/a.ts @claude read it', 'claude', ''],
  ['**@claude** ask @codex', 'claude', 'codex'],
  ["@claude's patch, @codex?", '', 'claude codex'],
  ['ask (@claude) or @codex.', '', 'claude codex'],
  ['@claude/@codex', 'claude codex', ''],
  ['@Codex@API, @a@b/@c: ask @human@web.', 'codex@api a@b c', 'human@web'],
  ['@claude:2 things', 'claude', ''],
  ['@claude... well', 'claude', ''],
  ['@claude请修复', 'claude', ''],
  ['请@claude修复', '', 'claude'],
  ['@josé hi', 'josé', ''],
  ['a stray ` before @claude', '', 'claude'],
  ['`open\n\n@claude `', '', 'claude'],
  ['```\n@a\n```\n@claude', '', 'claude'],
  ['- item\n\n    @claude', '', 'claude'],
])('%j addresses %j and names %j', (text, leading, elsewhere) => {
  const found = parseMentions(text);
  expect([found.leading.join(' '), found.elsewhere.join(' ')]).toEqual([leading, elsewhere]);
});

test.each([
  'me@claude.ai, a.b+c@codex, josé@all, 田中@example.com',
  'install @scope/package, @types/node@20.x and react@latest',
  '@app.route and @example.com',
  'codex@api and @ann@example.com',
  'https://example.com/@claude?a=@codex',
  '`@claude` ``a ` @codex`` `a\n@src/a.ts`',
  '~~~\n@claude\n~~~',
  '````\n```\n@claude\n````',
  'see: ```py\n@claude',
  '```\r\n@claude\r\n```',
  '> ```\n> @claude\n> ```',
  'code:\n\n    @claude',
  '\\@claude @ @@ @5pm',
])('%j mentions nothing', (text) => {
  const { leading, elsewhere, files } = parseMentions(text);
  expect([...leading, ...elsewhere, ...files.filter(({ certain }) => certain)]).toEqual([]);
});

test.each([
  ['see @src/a.ts.', 'src/a.ts'],
  ['(@README.md)', 'README.md'],
  ['@src/a.ts:40-80, please', 'src/a.ts', 40, 80],
  ['@src/a.ts:7', 'src/a.ts', 7, 7],
  ['@src/a.ts#L4-L8', 'src/a.ts', 4, 8],
  ['@Makefile:1-2', 'Makefile', 1, 2],
  ['@"my notes.txt":1-2', 'my notes.txt', 1, 2],
  ['@app/(shop)/[id]/page.tsx', 'app/(shop)/[id]/page.tsx'],
  ['@a文件.md', 'a文件.md'],
  ['@app/@modal/page.tsx', 'app/@modal/page.tsx'],
  ['请看@src/a.ts', 'src/a.ts'],
  ['@../x', '../x'],
])('%j mentions the file %j', (text, path, start = undefined, end = undefined) => {
  const { leading, files } = parseMentions(text);
  expect(leading).toEqual([]);
  expect(files).toEqual([{ raw: expect.any(String), path, range: start && { start, end }, certain: true }]);
});

test.each([
  ['hi @|', { start: 3, end: 4, query: '' }],
  ['@cl|aude a', { start: 0, end: 7, query: 'cl' }],
  ['@"my n|', { start: 0, end: 6, query: 'my n' }],
  ['@claude |', undefined],
  ['me@ex|', undefined],
  ['`@cl|`', undefined],
])('the mention being typed in %j', (text, found) => {
  expect(mentionAt(text.replace('|', ''), text.indexOf('|'))).toEqual(found);
});

describe('whatever the text', () => {
  const unit = fc.constantFrom(...'@@@`~"\\/.:-*> \t\n\r😀é', '```', 'claude', 'a.ts', ':1-2', '://', '    ');
  const holds = (check) =>
    fc.assert(fc.property(fc.string({ unit, maxLength: 24 }), check), { seed: 1, numRuns: 1000 });

  test('masking moves no character', () =>
    holds((text) => {
      const restored = maskCode(text).replace(/\0/g, (_, at) => text[at].replace('\n', ''));
      expect(restored).toBe(text);
    }));

  test('what is found was typed', () =>
    holds((text) => {
      const { leading, elsewhere, files } = parseMentions(text);
      for (const name of [...leading, ...elsewhere]) expect(text).toContain(`@${name}`);
      for (const { raw } of files) expect(text).toContain(raw);
    }));

  test('a mention before it addresses that agent', () =>
    holds((text) => void expect(parseMentions(`@Codex do ${text}`).leading).toEqual(['codex'])));

  test('a code fence around it hides its mentions', () =>
    holds((text) => {
      const fence = '`'.repeat(80);
      expect(parseMentions(`${fence}\n${text}\n${fence}\n@codex`)).toEqual({
        leading: [],
        elsewhere: ['codex'],
        files: [],
      });
    }));
});
