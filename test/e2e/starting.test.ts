import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { doctor } from '../rig/health.ts';
import { attach, hub, operate, sandbox } from '../rig/index.ts';
import { tool } from '../rig/mcp.ts';
import { Operator } from '../rig/operator.ts';
import type { Sandbox } from '../rig/sandbox.ts';

const ANN = { agents: ['ann'] };

/** What a shell command prints when that agent runs it. */
async function printedBy(human: Operator, agent: string, command: string) {
  const file = join(human.box.base, 'printed');
  rmSync(file, { force: true });
  await human.ask(`@${agent} [[run: ${command} > ${file}]]`);
  return human.box.read(file)?.trim();
}

function writeUserSettings(box: Sandbox, text: string) {
  box.write(join(box.home, '.config/colab/settings.toml'), text);
}

describe('the environment', () => {
  test.each([
    [['restart', 'ann'], 'ann'],
    [['send', '/restart ann'], 'ann'],
    [['send', '/fresh'], 'ann'],
    [['send', '/fork ann twin'], 'twin'],
  ])('%j takes that of the asking shell, and of the settings as they are now', async (command, started) => {
    const table = (value: string) => `[agents.ann]\nruntime = "claude"\nenv = { OWN = "${value}" }`;
    const box = sandbox(ANN);
    writeUserSettings(box, table('old'));
    await box.attempt(['up'], { env: { KEY: 'old', GONE: 'old' } });
    const human = await Operator.join(box);
    expect(await printedBy(human, 'ann', 'echo $KEY $OWN $GONE')).toBe('old old old');
    writeUserSettings(box, table('new'));
    expect(await box.attempt(command, { env: { KEY: 'new' } })).toMatchObject({ exitCode: 0, stderr: '' });
    expect(await printedBy(human, started, 'echo $KEY $OWN $GONE')).toBe('new new');
    await box.run('restart', started);
    expect(await printedBy(human, started, 'echo $KEY $OWN')).toBe('new');
  });

  test('stays as it was for a client that sends none', async () => {
    const box = sandbox(ANN);
    await box.attempt(['up'], { env: { KEY: 'old' } });
    const human = await Operator.join(box);
    await human.call('agents.restart', { name: 'ann' });
    await human.call('sessions.fresh', {});
    await human.ask('@ann hello');
    await human.call('sessions.fork', { name: 'ann', as: 'twin' });
    expect(await printedBy(human, 'twin', 'echo $KEY')).toBe('old');
  });

  test('stays as it was, with a warning, while the settings are broken or await trust', async () => {
    const box = sandbox({ agents: ['bob'] });
    const table = (value: string) => `[agents.ann]\nruntime = "claude"\nenv = { OWN = ${value} }`;
    box.write('.collab/settings.toml', table('"old"'));
    await box.run('trust');
    await box.run('up', '--agents', 'ann');
    const human = await Operator.join(box);
    for (const [value, warning] of [
      ['1', 'The settings from before stay in force.'],
      ['"new"', 'ann keeps its earlier settings until you trust the new ones.'],
    ]) {
      box.write('.collab/settings.toml', table(value));
      expect(await box.attempt(['restart', 'ann'])).toMatchObject({
        exitCode: 0,
        stderr: expect.stringContaining(warning),
      });
      expect(await printedBy(human, 'ann', 'echo $OWN')).toBe('old');
    }
  });
});

describe('the folder', () => {
  test('--dir moves the agent, while its diffs and reservations cover the whole tree', async () => {
    const { box, human } = await operate(ANN);
    expect(await box.json('spawn', 'claude', '--dir', 'src/')).toMatchObject({ cwd: box.path('src') });
    await box.run('reserve', '--as', 'bob', 'README.md');
    await human.ask('@claude [[write: ../README.md x]] [[write: ../top.txt x]] [[run: echo x > here.txt]]');
    expect(box.read('README.md')).toBe('# Sample\n');
    expect(await box.json('diffs')).toMatchObject([
      { agent: 'claude', files: [{ path: 'src/here.txt' }, { path: 'top.txt' }] },
    ]);
  });

  test("--dir starts from the asker's folder, then from the top, and may name another worktree", async () => {
    const box = await hub(ANN);
    box.write('web/app/index.js', '');
    box.git('worktree', 'add', '-q', '../other');
    const folderOf = async (dir: string) =>
      JSON.parse((await box.attempt(['spawn', 'claude', '--json', '--dir', dir], { cwd: 'web' })).stdout).cwd;
    expect(await folderOf('.')).toBe(box.path('web'));
    expect(await folderOf('app')).toBe(box.path('web/app'));
    expect(await folderOf('src')).toBe(box.path('src'));
    expect(await folderOf(box.path('../other/src'))).toBe(box.path('../other/src'));
  });

  test('a folder that is missing or outside the repository is refused', async () => {
    const box = await hub(ANN);
    symlinkSync(box.home, box.path('out'));
    box.write('new/file', '');
    const refusals: Array<[string[], string]> = [
      [['nowhere'], `there is none at ${box.path('nowhere')}.`],
      [['README.md'], '--dir must name a folder'],
      [['..'], `--dir must be inside the repository ${box.repo}, got ${box.base}.`],
      [['out'], `got ${box.home}.`],
      [['~'], `got ${box.home}.`],
      [['.git'], 'holds the records of git or of colab'],
      [['new', '--worktree'], 'A worktree has only what is committed.'],
    ];
    for (const [words, message] of refusals) {
      expect((await box.attempt(['spawn', 'claude', '--dir', ...words])).stderr).toContain(message);
    }
    writeUserSettings(box, '[agents.claude]\ndir = "out"');
    expect((await box.attempt(['up', '--agents', 'claude'])).stderr).toContain('leads out of the repository');
    expect(Object.keys(await box.states())).toEqual(['ann']);
  });

  test('it lasts through a fork, a helper, a restart and a resume, in a worktree too', async () => {
    const { box, human } = await operate({ agents: ['ann'] });
    await box.run('send', '/spawn claude --name lead --role lead --dir src --worktree');
    await human.ask(`@lead ${tool('spawn_helper', { task: 'help', name: 'aide' })}`);
    await box.run('approve', (await human.held()).id);
    await box.run('send', '/fork lead twin');
    await box.run('restart', 'twin');
    const cwd = box.path('.collab/worktrees/lead/src');
    for (const name of ['lead', 'aide', 'twin']) await human.agent(name).toMatchObject({ cwd });
    await human.ask('@twin [[write: ../top.txt x]]');
    expect(await box.json('diffs')).toMatchObject([{ agent: 'twin', files: [{ path: 'top.txt' }] }]);
    await box.run('down');
    await box.run('send', '/resume');
    expect((await box.json('status')).agents).toMatchObject([{ cwd: box.repo }, { cwd }, { cwd }]);
  });

  test('a restart follows a change of dir in the settings, and stays in its worktree', async () => {
    const box = await hub(ANN);
    box.git('worktree', 'add', '-q', '../other');
    writeUserSettings(box, '[agents.ann]\nruntime = "claude"\ndir = "./src/"');
    const { stdout } = await box.attempt(['restart', 'ann', '--json'], { cwd: '../other' });
    expect(JSON.parse(stdout).cwd).toBe(box.path('src'));
  });
});

describe('a user who is elsewhere', () => {
  test('in a subfolder is told where the agents work, until one works there', async () => {
    const box = sandbox(ANN);
    const line = `The agents work in ${box.repo}, not in src. "colab spawn claude --dir ." starts one here`;
    expect((await box.attempt(['up'], { cwd: 'src' })).stderr).toContain(line);
    await attach(box, { cwd: box.path('src') }).sees(line);
    expect((await box.attempt(['spawn', 'claude'], { cwd: 'src' })).stdout).toBe(`Started claude in ${box.repo}.`);
    await box.attempt(['spawn', 'claude', '--dir', '.'], { cwd: 'src' });
    for (const cwd of ['src', '.']) expect((await box.attempt(['up'], { cwd })).stderr).toBe('');
  });

  test('in another worktree is told too, and the advice works', async () => {
    const box = await hub(ANN);
    box.git('worktree', 'add', '-q', '../other');
    const up = async (cwd: string) => (await box.attempt(['up'], { cwd })).stderr;
    expect(await up('../other')).toContain(`The agents work in ${box.repo}, not in this worktree.`);
    await box.run('down');
    expect(await up('../other')).toBe('');
    expect(await up('.')).toContain(`The agents work in ${box.path('../other')}, not in this worktree.`);
  });
});

test.each([
  ['claude', '.claude/local'],
  ['claude', '.local/bin'],
  ['opencode', '.opencode/bin'],
  ['gemini', '.nvm/versions/node/v22.1.0/bin'],
])('%s is found in ~/%s, by doctor and by up alike', async (cli, folder) => {
  const box = sandbox();
  const file = join(box.home, folder, cli);
  box.addProgram('elsewhere', ['sh', '-c', '[ "$0" = --version ] && echo 1.0.0 || exec cat']);
  mkdirSync(dirname(file), { recursive: true });
  symlinkSync(join(box.bin, 'elsewhere'), file);
  expect((await doctor(box))[cli].detail).toContain(`found off PATH, at ${file}`);
  expect((await box.json('up')).agents).toMatchObject([{ name: cli }]);
});

describe('doctor gives the cause that an agent is unguarded', () => {
  const workspace = (settings: object) => ({ '.gemini/settings.json': JSON.stringify(settings) });
  const trusted = { GEMINI_CLI_TRUST_WORKSPACE: 'true' };

  test.each<[string, string, Record<string, string>, Record<string, string>]>([
    ['claude', 'CLAUDE_CODE_SIMPLE turns them off', { CLAUDE_CODE_SIMPLE: '1' }, {}],
    ['claude', 'disableAllHooks in', {}, { '../home/.claude/remote-settings.json': '{"disableAllHooks":true}' }],
    ['opencode', 'OPENCODE_PURE turns them off', { OPENCODE_PURE: 'true' }, {}],
    ['gemini', 'which GEMINI_SANDBOX turns on', { GEMINI_SANDBOX: 'podman' }, {}],
    ['gemini', 'which tools.sandbox in', trusted, workspace({ tools: { sandbox: 'docker' } })],
    ['gemini', 'remove that setting', trusted, workspace({ hooksConfig: { disabled: ['colab'] } })],
    // Gemini does not read the settings of a folder that it does not trust.
    ['gemini', 'did not trust this folder', {}, workspace({ hooksConfig: { enabled: false } })],
  ])('%s: %s', async (cli, cause, env, files) => {
    const box = sandbox({ env });
    box.addProgram(cli, ['sh', '-c', '[ "$0" = --version ] || exec cat']);
    for (const [path, content] of Object.entries(files)) box.write(path, content);
    await box.run('up');
    expect((await doctor(box))[`agent ${cli}`]).toMatchObject({
      status: 'fail',
      detail: expect.stringContaining(cause),
    });
  });
});
