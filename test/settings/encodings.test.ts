import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { claudeSettings } from '../../src/hub/agents/runtimes/claude/settings.ts';
import { loadSettings } from '../../src/settings/load.ts';
import { saveAppSetting } from '../../src/settings/save.ts';
import { folders, REPOSITORY } from './folders.ts';

const western = (text) => iconv.encode(text, 'Windows-1252');
const japanese = (text) => iconv.encode(text, 'Shift_JIS');
const RULE = '[[rules]]\nverdict = "deny"\n';

function load(content, others = {}) {
  const { root, env } = folders({ [REPOSITORY]: content, ...others });
  return loadSettings(root, env);
}

test('a comment in a legacy encoding is read, with a warning', () => {
  expect(load(western('# José\n[app]\ntheme = "nord" # José’s\n'))).toMatchObject({
    theme: 'nord',
    warnings: [`${REPOSITORY} was read as Windows-1252. If that is wrong, save it as UTF-8.`],
  });
});

test('a reason, a role and an ignored key in a legacy encoding are read', () => {
  const text = `${RULE}command = "make"\nreason = "Ask José"\n[roles]\nqa = "Don’t guess."\n[app]\nidentity = "Zoë"\nowner = "Zoë"`;
  expect(load(western(text))).toMatchObject({
    rules: [{ command: 'make', reason: 'Ask José' }],
    roles: { qa: 'Don’t guess. (Read as Windows-1252.)' },
  });
});

test.each([
  [`${RULE}path = "données/**"`, 3, 'rules.path'],
  [`${RULE}command = "make déployer"`, 3, 'rules.command'],
  ['rules = [{ verdict = "deny", reason = "é" },\n{ verdict = "deny", path = "é" }]', 2, 'rules.path'],
  ['[app]\ndangerous_ops = [\n  "a", # é\n  "é",\n]', 4, 'app.dangerous_ops'],
  ['[agents.claude]\nenv = { NAME = "José" }', 2, 'agents.claude.env.NAME'],
  ['[agents.claude]\nargs = ["""\none\ndéjà"""]', 4, 'agents.claude.args'],
  ['[roles]\n"sécurité" = "Look."', 2, 'roles."sécurité"'],
  ['[[webhooks]]\nurl = "http://localhost/é"', 2, 'webhooks.url'],
])('refuses a guess in %j', (text, line, key) => {
  expect(() => load(western(text))).toThrow(
    `${REPOSITORY} line ${line}: this line is not UTF-8. The file looks like Windows-1252, but a wrong guess would change ${key}. Save the file as UTF-8.`,
  );
});

test('a path in UTF-8 is no guess, whatever a comment is in', () => {
  const content = Buffer.concat([western('# José\n'), Buffer.from(`${RULE}path = "données/**"`)]);
  expect(load(content).rules).toMatchObject([{ path: 'données/**' }]);
});

test('a path in GBK that happens to be valid UTF-8 is a guess', () => {
  expect(() => load(iconv.encode(`# 不要修改这个文件\n${RULE}path = "目录/**"`, 'GBK'))).toThrow('line 4');
});

test('a second byte that looks like a backslash escapes nothing', () => {
  const text = `# 機能の一覧表\n${RULE}reason = "ソースは変更不能"\ncommand = "make"`;
  expect(load(japanese(text)).rules).toMatchObject([{ reason: 'ソースは変更不能', command: 'make' }]);
});

test('refuses a file in which a second byte like a backslash decides whether a rule exists', () => {
  const text = `[roles]\nqa = """設定の一覧表"""\n${RULE}command = "make"\n# """\n`;
  expect(() => load(japanese(text))).toThrow(/line 2: .* would change where a text in quotes ends/);
});

test('trust does not depend on the encoding', () => {
  const text = '# José\n[[rules]]\nverdict = "allow"\ncommand = "git push"\nreason = "José said so"';
  expect(load(western(text)).untrusted.digest).toBe(load(text).untrusted.digest);
});

test("a flow's prompts are read, and its commands are not guessed at", () => {
  const { flows, warnings } = load('', {
    '.collab/flows/good.toml': western('description = "Révision"\n[[steps]]\nid = "a"\nprompt = "Vérifie tout."'),
    '.collab/flows/risky.toml': western('[[steps]]\nid = "a"\nrun = "ls données"'),
  });
  expect(flows[0].flow).toMatchObject({
    description: 'Révision',
    steps: [{ prompt: 'Vérifie tout. (Read as Windows-1252.)' }],
  });
  expect(warnings).toEqual([
    expect.stringContaining('good.toml was read as Windows-1252'),
    expect.stringMatching(/risky.toml line 3: .* steps.run/),
  ]);
});

test('a theme is read', () => {
  expect(
    load('app.theme = "mine"', { '.collab/themes/mine.toml': western('# thème\naccent = "#010203"') }),
  ).toMatchObject({
    ownTheme: { colors: { accent: '#010203' } },
    warnings: [expect.stringContaining('mine.toml was read as Windows-1252')],
  });
});

test('a saved value beyond ASCII is escaped, so that it needs no guess', () => {
  const { root, env } = folders({ [REPOSITORY]: western('[app]\ntheme = "nord" # José\n') });
  saveAppSetting(root, 'theme', '夜é');
  expect(readFileSync(join(root, REPOSITORY))).toEqual(western('[app]\ntheme = "\\u591c\\u00e9" # José\n'));
  expect(loadSettings(root, env).theme).toBe('夜é');
});

test.each([
  ['CR line ends', '# a\r[roles]\rqa = "a\u00a0b"\r'],
  ['unusual spaces', '[roles]\n\u3000qa\u00a0=\u00a0"a\u00a0b"\u00a0# it\'s\n'],
  ['a code fence', '```toml\r\n[roles]\r\nqa = """a\u00a0b"""\r\n```\r\n'],
])('reads a file with %s, and leaves its strings alone', (_, text) => {
  expect(load(text).roles).toEqual({ qa: 'a\u00a0b' });
});

test('a code fence inside a string stays', () => {
  expect(load("[roles]\nqa = '''\n```sh\nls\n```\n'''").roles).toEqual({ qa: '```sh\nls\n```' });
});

test('with CR line ends, a guess is still refused at its line', () => {
  expect(() => load(western('# a\r[agents.claude]\rdir = "données"\r'))).toThrow('line 3: this line is not UTF-8');
});

test("a CLI's own settings may be UTF-16, as PowerShell saves them", async () => {
  const { root } = folders({ 'own.json': Buffer.from('\ufeff{"model": "é"}\r\n', 'utf16le') });
  expect(await claudeSettings('own.json', root, {})).toMatchObject({ model: 'é' });
});
