import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SCREENS } from '../../screens/index.ts';
import { EVENT_TYPES } from '../../src/api/describe-event.ts';
import { groupsOf, usageOf } from '../../src/clients/cli/help.ts';
import { createProgram } from '../../src/clients/cli/program.ts';
import { ALL_COMMANDS } from '../../src/clients/console/composer/commands.ts';
import { keyLabel } from '../../src/clients/console/input/key.ts';
import { keyGroups } from '../../src/clients/console/keys/table.ts';
import { TOOLS } from '../../src/clients/mcp/server.ts';
import { RULES } from '../../src/policy/rules/builtin.ts';
import { agentSchema, appSchema } from '../../src/settings/schema.ts';
import { PROJECT } from '../rig/tools.ts';

const code = (text) => (text ? `\`${text}\`` : '');
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => [row(head), `|${'---|'.repeat(head.length)}`, ...rows.map(row)].join('\n');
const section = (title, ...parts) => [`## ${title}`, ...parts].join('\n\n');

function commandRows(command, prefix = '') {
  const flags = command.options.map(({ long, flags }) => code(flags.slice(flags.indexOf(long)))).join(' ');
  return [
    [code(prefix + usageOf(command)), command.description(), flags],
    ...command.commands.flatMap((sub) => commandRows(sub, `${command.name()} `)),
  ];
}

function settingRows(schema) {
  return Object.entries(schema.shape).map(([key, field]) => [code(key), field.unwrap().description]);
}

function reference() {
  const keys = keyGroups({ screens: SCREENS, screen: 'dashboard', preferences: { keys: {} } }).filter(
    ({ bindings }) => bindings.length > 0,
  );
  const fieldsOf = ({ shape }) =>
    Object.entries(shape).map(([name, field]) => code(field.safeParse(undefined).success ? `${name}?` : name));
  return [
    '# Reference',
    "`npm run docs` writes this page from the code's own tables, and `npm test` fails if it is stale.",
    section(
      'Subcommands',
      'Exit 0 is success, 1 a failure or a refusal, and 2 wrong usage. Errors go to standard error.',
      ...[...groupsOf(createProgram())].map(
        ([group, commands]) =>
          `### ${group}\n\n${table(
            ['colab …', 'Does', 'Flags'],
            commands.flatMap((command) => commandRows(command)),
          )}`,
      ),
    ),
    section(
      'Slash commands',
      'In the composer, and all but the last two through `colab send`.',
      table(
        ['Command', 'Does'],
        ALL_COMMANDS.map(({ name, args, summary }) => [code(`/${name} ${args}`.trim()), summary]),
      ),
    ),
    section(
      'Keys',
      'The id is for `[keys]` in the settings.',
      ...keys.map(
        ({ title, bindings }) =>
          `### ${title}\n\n${table(
            ['Keys', 'Does', 'Id'],
            bindings.map(({ id, keys, label, description }) => [
              label ? code(label) : keys.map((key) => code(keyLabel(key))).join(' '),
              description,
              code(id),
            ]),
          )}`,
      ),
    ),
    section(
      'Settings',
      table(['Under `[app]`', 'Meaning'], settingRows(appSchema)),
      table(['Under `[agents.NAME]`', 'Meaning'], settingRows(agentSchema)),
    ),
    section(
      'Gate rules',
      table(
        ['Rule', 'Reason'],
        RULES.map(({ id, reason }) => [code(id), reason]),
      ),
    ),
    section(
      'MCP tools',
      table(
        ['Tool', 'Does', 'Takes'],
        TOOLS.map(({ name, description, input }) => [code(name), description, fieldsOf(input).join(' ')]),
      ),
    ),
    section('Events', EVENT_TYPES.toSorted().map(code).join(', ')),
  ].join('\n\n');
}

test('docs/reference.md is current', async () => {
  await expect(`${reference()}\n`).toMatchFileSnapshot('../../docs/reference.md');
});

test('every page is in the README, and every link between pages leads somewhere', () => {
  const pages = readdirSync(join(PROJECT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
  const read = (page) => readFileSync(join(PROJECT, page), 'utf8');
  const targets = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, target]) => join(dirname(page), target)),
  );
  expect(targets.filter((target) => !existsSync(join(PROJECT, target)))).toEqual([]);
  expect(pages.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
