import { afterEach, describe, expect, test, vi } from 'vitest';
import { locateRepository } from '../../../src/api/location/repository.ts';
import { completions } from '../../../src/clients/cli/completion.ts';
import { command } from '../../../src/clients/commands/define.ts';
import { OFFERS } from '../../../src/clients/commands/offers.ts';
import { argument, option, wholeNumber } from '../../../src/clients/commands/parameters.ts';
import { invokeCommand, runSlashCommand, slashCommandsOf } from '../../../src/clients/commands/slash-commands.ts';
import { COMMAND_TABLE, commandTree } from '../../../src/clients/commands/table.ts';
import { findHub } from '../../../src/clients/common/connect.ts';
import { completionsFor } from '../../../src/clients/console/composer/completion.ts';
import { editorOf } from '../../../src/clients/console/input/editor.ts';
import { sandbox } from '../../rig/index.ts';
import { commandLine } from '../../rig/program.ts';

const postpone = command('put a task off', {
  params: {
    id: argument('<id>', { help: 'the task', offers: OFFERS.tasks }),
    days: option('--days <count>', 'by how many days', { parse: wholeNumber, default: 1 }),
  },
  run: ({ call }, { id, days }) => call('tasks.edit', { id, due: `${days}d` }),
  describe: (task, { days }) => `Put ${task.ref} off by ${days}.`,
});

const startFolder = process.cwd();
const clients = [];

afterEach(() => {
  for (const client of clients.splice(0)) client.connection.close();
  process.chdir(startFolder);
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** Moves this process into a sandbox whose hub has one task. */
async function enterSandbox() {
  const box = sandbox();
  await box.run('task', 'add', 'Write the docs');
  for (const name of new Set([...Object.keys(process.env), ...Object.keys(box.env)])) vi.stubEnv(name, box.env[name]);
  process.chdir(box.repo);
  const client = await findHub(locateRepository());
  clients.push(client);
  return client;
}

async function printedBy(table, words) {
  const write = vi.spyOn(process.stdout, 'write').mockImplementation(() => true);
  await commandLine(table)
    .parseAsync(words, { from: 'user' })
    .catch((error) => expect(error.code).toBe('commander.helpDisplayed'));
  const printed = write.mock.calls.map(([text]) => text).join('');
  write.mockRestore();
  return printed;
}

/** What the composer lists under `line`. */
async function offeredAfter(line, commands, client) {
  const [name, ...words] = line.slice(1).split(' ');
  const lookUp = commands.find((each) => each.name === name)?.offers(words.slice(0, -1));
  const offers = (await lookUp?.(client.call)) ?? [];
  return completionsFor({ draft: editorOf(line), agents: [], files: [], remotes: [], offers }, commands)?.candidates;
}

const daysUntilDue = async (client) =>
  Math.round((Date.parse((await client.call('tasks.get', { id: '1' })).dueAt) - Date.now()) / 86_400_000);

describe.each(['postpone', 'task postpone'])('one new entry, "%s"', (name) => {
  const table = { ...COMMAND_TABLE, Teamwork: { ...COMMAND_TABLE.Teamwork, [name]: postpone } };
  const commands = slashCommandsOf(table);
  const words = name.split(' ');

  test('is a subcommand, with --json, help and completion', async () => {
    const client = await enterSandbox();
    expect(await printedBy(table, [...words, '1', '--days', '3'])).toBe('Put task-1 off by 3.\n');
    expect(await daysUntilDue(client)).toBe(3);
    expect(JSON.parse(await printedBy(table, [...words, '1', '--json']))).toMatchObject({ ref: 'task-1' });

    expect(await printedBy(table, [...words.slice(0, -1), '--help'])).toContain('postpone');
    expect(await printedBy(table, [...words, '--help'])).toMatch(/put a task off.*id +the task.*--days <count>/s);

    expect(await completions(table, [...words.slice(0, -1), 'postp'])).toBe('postpone\tput a task off\n');
    expect(await completions(table, [...words, '--d'])).toBe('--days\tby how many days\n');
    expect(await completions(table, [...words, ''])).toBe('task-1\tWrite the docs\n');
  });

  test('is a slash command, with usage errors and completion', async () => {
    const client = await enterSandbox();
    const run = (typed) => runSlashCommand(client, `/${name} ${typed}`, commands);
    expect(await run('1 --days 4')).toBe('Put task-1 off by 4.');
    expect(await daysUntilDue(client)).toBe(4);
    expect(await run('1')).toBe('Put task-1 off by 1.');
    await expect(run('')).rejects.toThrow(`The id is missing. Usage: /${words[0]} `);
    await expect(run('1 --days x')).rejects.toThrow('--days must be a whole number, got "x".');

    expect(await offeredAfter(`/${name.slice(0, -3)}`, commands, client)).toMatchObject([
      { text: words.length === 1 ? '/postpone' : 'postpone' },
    ]);
    expect(await offeredAfter(`/${name} `, commands, client)).toEqual([{ text: 'task-1', detail: 'Write the docs' }]);
  });
});

test("a new entry's summary and parameters give its line in /help", () => {
  expect(slashCommandsOf({ Teamwork: { postpone } }).at(-1)).toMatchObject({
    name: 'postpone',
    args: 'ID [--days COUNT]',
    summary: 'Put a task off',
  });
});

test('a screen invokes an entry with values, which are not parsed again', async () => {
  const client = await enterSandbox();
  const comment = `--json it's "quoted`;
  expect(await invokeCommand(client, 'task comment', { id: '1', comment })).toBe('Commented on task-1: Write the docs');
  expect((await client.call('tasks.get', { id: '1' })).comments).toMatchObject([{ body: comment }]);
  await expect(invokeCommand(client, 'task comment', { id: '1', comment: '' })).rejects.toThrow(
    'The comment is missing. Usage: /task ',
  );
  expect(await invokeCommand(client, 'task edit', { id: '1' }, "It's new --priority high")).toBe(
    "Edited task-1: It's new",
  );
});

test('every entry has a name of its own, and is a subcommand or a slash command', () => {
  const declared = Object.values(COMMAND_TABLE).flatMap(Object.keys);
  const reachable = ['runInShell', 'slash']
    .flatMap((form) => commandTree(COMMAND_TABLE, form))
    .flatMap(({ name, children }) => [name, ...children.map((child) => `${name} ${child.name}`)]);
  expect([...new Set(reachable)].sort()).toEqual(declared.sort());
});
