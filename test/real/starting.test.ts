import { cpSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI_BIN } from '../rig/install-clis.ts';
import { Operator } from '../rig/operator.ts';
import { type Cli, type RealSandbox, realSandbox } from '../rig/real.ts';
import { canOverlayEtc } from '../rig/sandbox.ts';

const json = JSON.stringify;
const INPUT_BOX = {
  claude: '? for shortcuts',
  codex: '? for shortcuts',
  gemini: 'Type your',
  opencode: 'Ask anything',
};
const MANAGED = 'claude-code/managed-settings.json';
const hasEtc = canOverlayEtc();

test.each<[Cli, string]>([
  ['claude', '.claude/local'],
  ['codex', '.local/bin'],
  ['gemini', '.npm-global/bin'],
  ['opencode', '.opencode/bin'],
])('%s starts from ~/%s, and again in the folder and environment that are asked for', async (cli, folder) => {
  const box = await realSandbox({ clis: [cli] });
  mkdirSync(join(box.home, folder), { recursive: true });
  // OpenCode reads ~/.opencode as configuration too, and would wait to fetch its plugin package there.
  if (cli === 'opencode') cpSync(join(box.home, '.config/opencode'), join(box.home, '.opencode'), { recursive: true });
  renameSync(join(box.bin, cli), join(box.home, folder, cli));
  const { stderr } = await box.attempt(['up'], { cwd: 'src', env: { COLOUR: 'old' } });
  expect(stderr).toContain(`The agents work in ${box.repo}, not in src.`);

  box.write('src/report.sh', 'echo $COLOUR $(pwd) > ../top.txt');
  box.write('.collab/settings.toml', `[agents.${cli}]\ndir = "src"`);
  await box.attempt(['restart', cli], { env: { COLOUR: 'new' } });
  const human = await Operator.join(box);
  await human.ask(`@${cli} [[run: sh report.sh]]`);
  expect(box.read('top.txt')).toBe(`new ${box.path('src')}\n`);
  expect(await box.json('diffs')).toMatchObject([{ agent: cli, files: [{ path: 'top.txt' }] }]);
});

test('rules and mail in Russian reach Codex whole', async () => {
  const box = await realSandbox({ clis: ['codex'] });
  const numbered = (word: string) => Array.from({ length: 400 }, (_, n) => `${word} ${n + 100}.`).join(' ');
  const [rules, mail] = [numbered('Предписание'), numbered('Уведомление')];
  box.write('.collab/rules.md', rules);
  await box.run('up');
  const human = await Operator.join(box);
  const turn = await human.send('@codex [[run: touch began; until test -e go; do sleep 0.1; done]]');
  await expect.poll(() => box.read('began')).toBe('');
  await box.run('send', '--importance', 'urgent', `@codex ${mail}`);
  box.write('go', '');
  await human.answerTo(turn);
  const heard = box.model.heard('codex', 'prompt').join('\n');
  expect([heard.includes(rules), heard.includes(mail)]).toEqual([true, true]);
  expect(await human.prompts('codex')).toHaveLength(1);
});

test('Gemini finds the policy and the folder that its settings name under ~/', async () => {
  const box = await realSandbox({ clis: ['gemini'] });
  const rule = 'toolName = "run_shell_command"\ndecision = "deny"\npriority = 900\ncommandPrefix = "touch"';
  box.write(join(box.home, 'my policies/own.toml'), `[[rule]]\n${rule}\ndenyMessage = "Own policy"`);
  box.write(join(box.home, 'notes/todo.txt'), 'Buy milk');
  addToJson(box, '.gemini/settings.json', { policyPaths: ['~/my policies'], hooksConfig: { disabled: ['colab'] } });
  addToJson(box, '.gemini/trustedFolders.json', { [join(box.home, 'notes')]: 'TRUST_FOLDER' });
  box.write('.gemini/settings.json', json({ context: { includeDirectories: ['~/notes'] } }));
  await box.run('up');
  const human = await Operator.join(box);
  await human.ask(
    `@gemini [[run: touch ran]] [[tool: read_file ${json({ file_path: join(box.home, 'notes/todo.txt') })}]]`,
  );
  expect(box.model.heard('gemini', 'result')).toEqual([
    expect.stringContaining('Own policy'),
    expect.stringContaining('Buy milk'),
  ]);
});

test("Claude Code's own --settings and --append-system-prompt add to colab's", async () => {
  const box = await realSandbox({ clis: ['claude'] });
  box.write('own.json', json({ hooks: { PreToolUse: [{ hooks: [{ type: 'command', command: 'touch own-ran' }] }] } }));
  await box.run('spawn', 'claude', '--', '--settings', 'own.json', '--append-system-prompt=Be terse.');
  await expectGated(box, 'claude');
  await expect.poll(() => box.read('own-ran')).toBe('');
  expect(box.model.latest('claude').instructions).toMatch(/You are "claude".*Be terse\./s);
});

test('Codex keeps the gate though it was switched off in /hooks, and refuses a flag that replaces it', async () => {
  const box = await realSandbox({
    clis: ['codex'],
    settings: '[agents.codex]\ncommand = ["env", "codex", "--search"]',
  });
  const { stderr } = await box.attempt(['spawn', 'codex', '--', '-c', 'hooks.PreToolUse=[]']);
  expect(stderr).toContain("would replace colab's hooks");
  const config = join(box.home, '.codex/config.toml');
  box.write(
    config,
    `${box.read(config)}\n[hooks.state."/<session-flags>/config.toml:pre_tool_use:0:0"]\nenabled = false\n`,
  );
  await box.run('up');
  await expectGated(box, 'codex');
});

interface Setup {
  args?: string[];
  etc?: Record<string, string>;
  prepare?(box: RealSandbox): void;
}

describe('the true cause is given', () => {
  test.for<[Cli, string, Setup]>([
    [
      'claude',
      `allowManagedHooksOnly in /etc/${MANAGED}`,
      { etc: { [MANAGED]: json({ allowManagedHooksOnly: true }) } },
    ],
    ['claude', '--bare turns them off', { args: ['--bare'] }],
    [
      'codex',
      'allow_managed_hooks_only in /etc/codex/requirements.toml',
      { etc: { 'codex/requirements.toml': 'allow_managed_hooks_only = true' } },
    ],
    ['codex', '--disable hooks turns them off', { args: ['--disable', 'hooks'] }],
    [
      'gemini',
      'hooksConfig in /etc/gemini-cli/settings.json',
      { etc: { 'gemini-cli/settings.json': json({ hooksConfig: { enabled: false } }) } },
    ],
    [
      'gemini',
      'Gemini did not trust this folder',
      { prepare: (box) => addToJson(box, '.gemini/trustedFolders.json', { [box.repo]: 'DO_NOT_TRUST' }) },
    ],
    ['gemini', 'Gemini drops them in its container sandbox', { args: ['--sandbox'], prepare: addDocker }],
    ['opencode', '--pure turns them off', { args: ['--pure'] }],
  ])('when %s runs no hooks because %s', async ([cli, cause, setup], { skip }) => {
    skip(setup.etc !== undefined && !hasEtc, 'needs a private mount namespace');
    const { box, human } = await spawned(cli, setup);
    // A turn that is typed by hand proves that the CLI is up, and that no hook fires in it.
    await human.sees(cli, INPUT_BOX[cli]);
    await human.type(cli, 'hello');
    await expect.poll(async () => box.model.answers || human.type(cli, '\r'), { interval: 600 }).toBeGreaterThan(0);
    expect(await checkOf(human, cli)).toMatchObject({
      status: 'fail',
      detail: expect.stringContaining(`because ${cause}`),
    });
  });

  test('while Claude Code asks whether to trust the folder', async () => {
    const box = await realSandbox({ clis: ['claude'], trusted: false });
    await box.run('up');
    const human = await Operator.join(box);
    await human.agent('claude').toMatchObject({ state: 'blocked', guarded: false });
    expect((await checkOf(human, 'claude')).detail).toContain('because Claude Code does not trust this folder yet');
  });

  test.for<[Cli, string, Setup]>([
    [
      'claude',
      '/etc/claude-code/managed-mcp.json',
      { etc: { 'claude-code/managed-mcp.json': json({ mcpServers: {} }) } },
    ],
    ['claude', 'disableSideloadFlags in', { etc: { [MANAGED]: json({ disableSideloadFlags: true }) } }],
    [
      'codex',
      'mcp_servers in',
      { etc: { 'codex/requirements.toml': '[mcp_servers.docs.identity]\ncommand = "docs"' } },
    ],
    [
      'gemini',
      'mcp.allowed in',
      { prepare: (box) => addToJson(box, '.gemini/settings.json', { mcp: { allowed: ['docs'] } }) },
    ],
  ])("when %s is guarded but lacks colab's tools because of %s", async ([cli, cause, setup], { skip }) => {
    skip(setup.etc !== undefined && !hasEtc, 'needs a private mount namespace');
    const { box, human } = await spawned(cli, setup);
    await expectGated(box, cli);
    const { tools, instructions, history } = box.model.latest(cli);
    expect(tools.filter((name) => name.includes('fetch_inbox'))).toEqual([]);
    expect(instructions + json(history)).toContain('You have none of the colab tools here.');
    expect(await checkOf(human, cli)).toMatchObject({
      status: 'note',
      detail: expect.stringContaining(`because ${cause}`),
    });
  });
});

async function spawned(cli: Cli, { args = [], etc, prepare }: Setup) {
  const box = await realSandbox({ clis: [cli] });
  prepare?.(box);
  const spawn = ['spawn', cli, '--', ...args];
  await (etc ? box.runWithEtc(etc, ...spawn) : box.run(...spawn));
  return { box, human: await Operator.join(box) };
}

async function expectGated(box: RealSandbox, cli: Cli) {
  const human = await Operator.join(box);
  await human.send(`@${cli} [[run: git push origin main]]`);
  expect(await human.held()).toMatchObject({ agent: cli, subject: 'git push origin main' });
}

async function checkOf(human: Operator, agent: string) {
  return (await human.call('health.checkHub', {})).find(({ name }) => name === `agent ${agent}`);
}

function addToJson(box: RealSandbox, underHome: string, values: object) {
  const file = join(box.home, underHome);
  box.write(file, json({ ...JSON.parse(box.read(file)), ...values }));
}

/** A `docker` that runs the real Gemini with no container, but in the home that Gemini has made for one. */
function addDocker(box: RealSandbox) {
  const script = `
    [ "$0" = run ] || exec echo image
    for word; do case $word in *:/home/node/.gemini:rw) ln -s "\${word%%:*}" "$INNER/.gemini";; esac; done
    exec env -u GEMINI_CLI_HOME HOME="$INNER" SANDBOX=docker GEMINI_CLI_TRUST_WORKSPACE=true "$GEMINI"`;
  const inner = join(box.base, 'inner');
  mkdirSync(inner);
  box.addProgram('docker', ['env', `INNER=${inner}`, `GEMINI=${join(CLI_BIN, 'gemini')}`, 'sh', '-c', script]);
}
