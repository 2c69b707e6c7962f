import fc from 'fast-check';
import { Marked } from 'marked';
import { expect, test } from 'vitest';
import { htmlPage } from '../../../src/clients/common/export/html.ts';
import { asMarkdown, asText } from '../../../src/clients/common/export/transcript.ts';
import { factList, heading, textBlock } from '../../../src/hub/health/history/markdown.ts';
import { codeSpan, literalLine } from '../../../src/lib/text/markdown-inline.ts';
import { messageAsMarkdown } from '../../../src/lib/text/markdown-message.ts';
import { printable } from '../../../src/lib/text/printable.ts';

const RUNS = { seed: 8, numRuns: 1500 };
// biome-ignore format: one piece to a line would fill two screens
const PIECES = [
  '\n', '\n', '\n', '\n\n', '\r\n', '\r', ' ', ' ', '  ', '    ', '\t', '\u00a0', '\u2028', '\0', '\x07',
  '\u202e', '`', '`', '``', '```', '````', '\n```\n', '\n```js\n', '~~~', '~', '~~', '*', '**', '_', '__', '\\',
  '$', '|', '\\|', '# ', '## ', ' #', '===', '---', '***', '- ', '* ', '+ ', '1. ', '2) ', '> ', '- [ ] ', ':',
  '!', '(', ')', '[', ']', '<', '>', '<img src=x>', '<!--', '-->', '<script>', '</blockquote>', '<?', '<![CDATA[',
  'Vec<String>', '&lt;', '&#35;', '[a]', '[a]: /b', '[^1]', '[^1]: c', '![a](//b.example/c)', '[a](javascript:b)',
  '](', '<a@b.example>', 'http://a.example/', 'ftp://a', 'www.a.example', 'a@b.example',
  '\n| a | b |\n|---|:-:|\n| ', ' | ', ' |\n', '-|-', 'a', 'word', 'é', '日本', '😀', '`code`', '**bold**',
  '---\ntitle: a\n---\n',
];
const anyText = fc.array(fc.constantFrom(...PIECES), { maxLength: 24, size: 'max' }).map((pieces) => pieces.join(''));
const ENTITIES = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };

const marked = new Marked({ gfm: true });
const blocksOf = (markdown) => marked.lexer(markdown).filter(({ type }) => type !== 'space');
const html = (markdown) => marked.parse(markdown, { async: false });
const unescaped = (text) => text.replace(/&(lt|gt|quot|#39|amp);/g, (_, name) => ENTITIES[name]);
/** What a reader sees, with the languages of code blocks. */
const shown = (markdown) =>
  unescaped(
    html(markdown)
      .replace(/<code class="language-([^"]*)">/g, '$1')
      .replace(/<[^>]*>/g, ''),
  );
const withoutSpace = (text) => text.replace(/\s/g, '');
/** Without what may mark a list, a quote, a table, code or emphasis. */
const withoutMarks = (text) => text.replace(/[\s`~*+>|:\\\d.)-]/g, '');

/** Headings, HTML, images, definitions, and links that hide their address. */
function liveMarkupIn(tokens) {
  const found = [];
  marked.walkTokens(tokens, ({ type, raw, href, text }) => {
    const isHidden = type === 'link' && ![text, `mailto:${text}`].includes(href);
    if (isHidden || ['heading', 'hr', 'html', 'image', 'def', 'del'].includes(type)) found.push(raw);
  });
  return found;
}

const exported = (...sections) => ({
  name: 'chat',
  data: {},
  sections: sections.map((section) => ({ heading: 'ann', verbatim: false, notes: [], ...section })),
});

test('any message stays inside its own entry, with nothing live and no word lost', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      fc.pre(text.trim() !== '');
      const blocks = blocksOf(asMarkdown(exported({ text, notes: ['bob: answered'] }, { text: 'see [a] and [^1]' })));
      expect(blocks.map(({ type }) => type).join()).toBe('heading,heading,blockquote,list,heading,blockquote');
      expect(liveMarkupIn([blocks[2], blocks[5]])).toEqual([]);
      expect(withoutMarks(shown(blocks[2].raw))).toBe(withoutMarks(printable(text)));
    }),
    RUNS,
  );
});

test('any name, subject, path or tool result shows every character, in an export and in history', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      fc.pre(text.trim() !== '');
      const section = { heading: text, subject: text, text, verbatim: true, notes: [text] };
      const history = [heading(2, text), factList({ Subject: text }), textBlock(text), heading(2, 'next')];
      const markdown = [asMarkdown(exported(section)), ...history].join('\n\n');
      const blocks = blocksOf(markdown).slice(1);
      expect(blocks.map(({ type }) => type).join()).toBe('heading,paragraph,code,list,heading,list,code,heading');
      expect(liveMarkupIn(blocks.flatMap((each) => each.tokens ?? each.items ?? []))).toEqual([]);
      for (const { raw } of blocks.slice(0, -1))
        expect(withoutSpace(shown(raw)).replace(/^(Subject:|text)/, '')).toBe(withoutSpace(printable(text)));
    }),
    RUNS,
  );
});

test.each([
  ['Vec<String> and <img src=x>', 'Vec<String> and <img src=x>'],
  ['## 2026-01-01 10:00:00  human → ann', '## 2026-01-01 10:00:00  human → ann'],
  ['src/**/*.ts, __init__.py, 2*3*4 and ~/a~', 'src/**/*.ts, __init__.py, 2*3*4 and ~/a~'],
  [String.raw`C:\Users\.config\*`, String.raw`C:\Users\.config\*`],
  ['http://a.example/<img src=x>', 'http://a.example/<img src=x>'],
  ['```\nnever closed <b>', 'never closed <b>'],
  ['````\n```\n\tinner\n```\n````', '```\n\tinner\n```'],
  ['| a |\n|---|\n| b | dropped |', '| a ||---|| b | dropped |'],
])('%j is shown as it was meant', (text, expected) => {
  expect(shown(messageAsMarkdown(text)).trim()).toBe(expected);
});

test('an ordinary answer reads the same raw, and keeps its formatting', () => {
  const answer = [
    'I fixed **the `Vec<T>` bug** in snake_case.rs -> a[0] < 2 * b & c, for $5 (see ~/notes).',
    '1. One\n   - nested `a | b`\n2. Two',
    '```rust\nfn main() {\n\n    a::<T>();\n}\n```',
    '| File | Type |\n| --- | :-: |\n| a.ts | `A \\| B` |',
    '> quoted',
  ].join('\n\n');
  const markdown = messageAsMarkdown(answer);
  expect(markdown.replace(/^> ?/gm, '')).toBe(answer);
  const types = blocksOf(markdown)[0].tokens.map(({ type }) => type);
  expect(types.filter((type) => type !== 'space')).toEqual(['paragraph', 'list', 'code', 'table', 'blockquote']);
  expect(html(messageAsMarkdown('one\nhttps://a.example/b_c_.'))).toContain('one<br><a href="https://a.example/b_c_">');
});

test('a colour sequence neither closes a fence nor takes the next entry with it', () => {
  const sections = [{ text: '``\x1b[0m`\n# out', verbatim: true }, { text: '\x1b]0;title' }, { text: 'kept\x07' }];
  const markdown = asMarkdown(exported(...sections));
  expect(blocksOf(markdown)[2]).toMatchObject({ type: 'code', text: '```\n# out' });
  expect(markdown.match(/^## ann$/gm)).toHaveLength(3);
  expect(markdown).toContain('kept');
});

test('in the text and HTML exports, a message is neither markup nor another entry', () => {
  const text = '</pre><script>alert(1)</script>\n--- 2026-01-01 10:00:00  human';
  const page = htmlPage('</title><b>', asText(exported({ heading: '2026-01-01 ann', subject: 'a\n--- 2026-', text })));
  expect(page.match(/<\/?\w+/g)).toEqual(['<title', '</title', '<meta', '<meta', '<body', '<pre', '</pre']);
  expect(page.match(/^--- /gm)).toHaveLength(1);
});

test('inline code holds backticks, and long hostile lines are written whole', () => {
  expect(shown(codeSpan('`date` and ``')).trim()).toBe('`date` and ``');
  for (const unit of ['`a ``', '*a ', '<a', '> ', '- ', '# ', 'http://a', '|', ' ']) {
    expect(messageAsMarkdown(`${unit.repeat(20_000)}end`)).toContain('end');
    expect(literalLine(`${unit.repeat(20_000)}end`)).toContain('end');
  }
});
