import { execa } from 'execa';
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/settings/load.ts';
import { hub, sandbox } from '../rig/index.ts';
import { folders, USER } from '../settings/folders.ts';
import { codeBlocksIn, PAGES, proseOf, readPage } from './pages.ts';

const tomlExamples = PAGES.flatMap((page) => codeBlocksIn(page, 'toml').map((text) => ({ page, text })));
const isFlow = ({ text }) => text.includes('[[steps]]');
const isTheme = ({ text }) => text.startsWith('extends');

test.each(tomlExamples.filter((each) => !isFlow(each) && !isTheme(each)))(
  'the settings in $page load cleanly',
  ({ text }) => {
    const { root, env } = folders({ [USER]: text });
    expect(loadSettings(root, env).warnings).toEqual([]);
  },
);

test('the example of a flow loads cleanly', () => {
  const box = sandbox();
  box.write('.collab/flows/ship.toml', tomlExamples.find(isFlow).text);
  const { warnings } = loadSettings(box.repo, box.env);
  expect(warnings.filter((warning) => !warning.includes('trust'))).toEqual([]);
});

test('the example of a theme loads cleanly', () => {
  const box = sandbox({ settings: '[app]\ntheme = "mine"' });
  box.write('.collab/themes/mine.toml', tomlExamples.find(isTheme).text);
  expect(loadSettings(box.repo, box.env)).toMatchObject({ warnings: [], ownTheme: { extends: 'nord' } });
});

// The other pages' commands need something that a new hub lacks, such as the id of a diff or a NATS server.
test.each([
  'guide/6-teamwork',
  'guide/7-leaving-and-coming-back',
  'reference/automation',
  'reference/memory',
  'reference/messages',
  'reference/reservations',
  'reference/tasks',
  'reference/teams',
])('the commands in %s.md run', async (name) => {
  const box = await hub({ agents: ['claude', 'codex'] });
  // "wait --for" waits for something to happen.
  const lines = commandLinesIn(`docs/${name}.md`).filter((line) => !line.includes('--for'));
  expect(lines).not.toEqual([]);
  for (const line of lines) {
    const options = { cwd: box.repo, env: box.env, extendEnv: false, reject: false };
    expect(await execa('/bin/sh', ['-c', line], options), line).toMatchObject({ exitCode: 0 });
  }
});

test.each(['guide/4-approvals', 'reference/gate', 'reference/security'])(
  'colab check prints what %s.md shows',
  async (name) => {
    const box = sandbox();
    box.write('package.json', JSON.stringify({ scripts: { release: 'sh scripts/release.sh' } }));
    box.write('scripts/release.sh', 'npm publish\n');
    const examples = [...readPage(`docs/${name}.md`).matchAll(/^\$ colab check '(.*?)'\n(.*?)\n(?=\$|```)/gms)];
    expect(examples).not.toEqual([]);
    for (const [, command, output] of examples) expect(await box.run('check', command)).toBe(output);
  },
);

test.each(PAGES)('every colab command and flag that %s names is in the generated list', (page) => {
  const rows = readPage('docs/reference/lists/commands.md').split('\n');
  const inline = [...proseOf(page).matchAll(/`(colab [a-z-][^`]*)`/g)].map(([, line]) => line);
  const isListed = (line) => {
    const words = line.replace(/"[^"]*"|'[^']*'| #.*| -- .*/g, '').split(/\s+/);
    const command = words[1].startsWith('-') ? 'run' : words[1];
    const listed = rows.filter((row) => new RegExp(`^\\| \`${command}[ \`]`).test(row)).join(' ');
    return listed !== '' && words.every((word) => !word.startsWith('--') || listed.includes(`\`${word}`));
  };
  expect([...commandLinesIn(page), ...inline].filter((line) => !isListed(line))).toEqual([]);
});

/** The colab commands in a page's shell examples, without their prompts. */
function commandLinesIn(page) {
  return ['console', 'sh']
    .flatMap((language) => codeBlocksIn(page, language))
    .flatMap((block) => [...block.matchAll(/^(?:\$ )?(colab .*)$/gm)].map(([, line]) => line));
}
