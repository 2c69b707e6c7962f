import { expect, test } from 'vitest';
import { SCREENS } from '../../screens/index.ts';
import { EVENT_TYPES } from '../../src/api/describe/event.ts';
import { groupsOf, usageOf } from '../../src/clients/cli/help.ts';
import { ALL_COMMANDS } from '../../src/clients/commands/slash-commands.ts';
import { keyLabel } from '../../src/clients/console/input/key.ts';
import { keyGroups } from '../../src/clients/console/keys/table.ts';
import { TOOLS } from '../../src/clients/mcp/server.ts';
import { RULES } from '../../src/policy/rules/builtin/index.ts';
import { agentSchema, appSchema } from '../../src/settings/schema.ts';
import { commandLine } from '../rig/program.ts';

const code = (text) => (text ? `\`${text}\`` : '');
const row = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => [row(head), `|${'---|'.repeat(head.length)}`, ...rows.map(row)].join('\n');
const section = (title, ...parts) => [`## ${title}`, ...parts].join('\n\n');
const GENERATED = '_`npm run docs` writes this page from the source, and `npm test` fails if it is out of date._';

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

function fieldsOf({ shape }) {
  return Object.entries(shape).map(([name, field]) => code(field.safeParse(undefined).success ? `${name}?` : name));
}

function keyRows(bindings) {
  return bindings.map(({ id, keys, label, description }) => [
    label ? code(label) : keys.map((key) => code(keyLabel(key))).join(' '),
    description,
    code(id),
  ]);
}

/** The paragraphs of each page in docs/reference/lists/, by the page's name. */
const PAGES = {
  commands: () => [
    '# Shell commands',
    'These are the commands that you type in a shell. `colab COMMAND --help` explains each flag, and\n' +
      '[Automation](../automation.md) covers JSON output and exit codes.',
    ...[...groupsOf(commandLine())].map(([group, commands]) =>
      section(
        group,
        table(
          ['colab …', 'Does', 'Flags'],
          commands.flatMap((command) => commandRows(command)),
        ),
      ),
    ),
  ],
  'slash-commands': () => [
    '# Slash commands',
    'These are the commands that you type in the composer. All but `/detach` also work from a shell, as in\n' +
      '`colab send /status`.',
    table(
      ['Command', 'Does'],
      ALL_COMMANDS.map(({ name, args, summary }) => [code(`/${name} ${args}`.trim()), summary]),
    ),
  ],
  keys: () => [
    '# Keys',
    "These are the console's keys, grouped by where they work. The prefix is `Ctrl+]`. Use the id to\n" +
      '[change a key](../console.md#changing-keys).',
    ...keyGroups({ screens: SCREENS, screen: 'dashboard', preferences: { keys: {} } })
      .filter(({ bindings }) => bindings.length > 0)
      .map(({ title, bindings }) => section(title, table(['Keys', 'Does', 'Id'], keyRows(bindings)))),
  ],
  settings: () => [
    '# Setting keys',
    'These are the keys of the two main tables in `settings.toml`. [Settings](../settings.md) says where that file is,\n' +
      'which other tables it takes, and what "needs trust" means.',
    section('`[app]`', table(['Key', 'Meaning'], settingRows(appSchema))),
    section('`[agents.NAME]`', table(['Key', 'Meaning'], settingRows(agentSchema))),
  ],
  'gate-rules': () => [
    '# Gate rules',
    'These are the built-in rules, each with the reason that a request shows. [The gate](../gate.md#what-is-held) says\n' +
      'which commands each rule holds.',
    table(
      ['Rule', 'Reason'],
      RULES.map(({ id, reason }) => [code(id), reason]),
    ),
  ],
  'mcp-tools': () => [
    '# MCP tools',
    "These are the tools that colab's [MCP server](../mcp.md) gives an agent, each with the description that the agent\n" +
      'reads. A `?` marks an optional field.',
    table(
      ['Tool', 'Does', 'Takes'],
      TOOLS.map(({ name, description, input }) => [code(name), description, fieldsOf(input).join(' ')]),
    ),
  ],
  events: () => [
    '# Event types',
    'These are the types of [event](../automation.md#events) that the hub records.',
    table(
      ['About', 'Types'],
      [...new Set(EVENT_TYPES.map((type) => type.split('.')[0]))].toSorted().map((subject) => [
        subject,
        EVENT_TYPES.filter((type) => type.startsWith(`${subject}.`))
          .toSorted()
          .map(code)
          .join(', '),
      ]),
    ),
  ],
};

test.each(Object.keys(PAGES))('docs/reference/lists/%s.md is current', async (name) => {
  const page = [...PAGES[name](), GENERATED].join('\n\n');
  await expect(`${page}\n`).toMatchFileSnapshot(`../../docs/reference/lists/${name}.md`);
});
