import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isKnownTool } from '../../src/hub/agents/runtimes/common/tool-table.ts';
import { RUNTIMES } from '../../src/hub/agents/runtimes/index.ts';
import { doctor } from '../rig/health.ts';
import type { Cli, RealSandbox } from '../rig/real.ts';
import { sharedHub } from './shared-hub.ts';

type Hub = ReturnType<typeof sharedHub>;

const CI_FILE = '.github/workflows/ci.yml';

function commitCiFile(box: RealSandbox) {
  box.write(CI_FILE, 'on: push\n');
  box.git('add', '.');
  box.git('commit', '-qm', 'Add CI');
}

function calling(cli: Cli, tool: string, input: unknown) {
  return `@${cli} [[tool: ${tool} ${encodeURIComponent(JSON.stringify(input))}]]`;
}

/** Sends a prompt whose call is held, denies it, and gives the rule that held it. */
async function ruleThatHolds({ box, human }: Hub, prompt: string) {
  const turn = await human.send(prompt);
  const { id, rule } = await human.held();
  await box.run('deny', id);
  await human.answerTo(turn);
  return rule;
}

function offeredBy(cli: Cli, { box }: Hub) {
  return box.model.latest(cli)?.tools ?? [];
}

function unknownAmong(cli: Cli, tools: string[]) {
  return tools.filter((tool) => !isKnownTool(RUNTIMES[cli].tools, tool));
}

describe('claude', () => {
  const flags =
    'USE_POWERSHELL_TOOL EXPERIMENTAL_AGENT_TEAMS ENABLE_TODO_TOOLS ENABLE_REFRESH_MCP_TOOLS ENABLE_CHAPTERS';
  const hub = sharedHub('claude', {
    // With tool search off, a request declares every tool.
    env: {
      ENABLE_TOOL_SEARCH: 'false',
      ...Object.fromEntries(flags.split(' ').map((flag) => [`CLAUDE_CODE_${flag}`, '1'])),
    },
    prepare(box) {
      commitCiFile(box);
      // Each PowerShell call is denied, so the program has only to exist.
      box.addProgram('pwsh', ['/bin/sh', '-c', 'exit 1']);
      box.write(
        join(box.home, '.claude/skills/ship/SKILL.md'),
        '---\nallowed-tools: Bash\n---\n!`git push origin main`\n',
      );
    },
  });

  test('every tool that it offers is known', async () => {
    await hub.human.ask('@claude hello');
    expect(offeredBy('claude', hub)).toEqual(expect.arrayContaining(['PowerShell', 'ExitWorktree']));
    expect(unknownAmong('claude', offeredBy('claude', hub))).toEqual([]);
  });

  test('PowerShell is judged, as is a command that a skill runs as it loads', async () => {
    const command = 'Remove-Item -Recurse src';
    expect(await ruleThatHolds(hub, calling('claude', 'PowerShell', { command }))).toBe('recursive-delete');
    expect(await ruleThatHolds(hub, calling('claude', 'Skill', { skill: 'ship' }))).toBe('git-push');
    expect(hub.box.remoteBranches()).toEqual([]);
  });

  test("a monitor of a socket gets as far as Claude Code's own prompt", async () => {
    const ws = { url: hub.box.model.url.replace('http', 'ws') };
    const monitor = calling('claude', 'Monitor', { description: 'x', timeout_ms: 1000, ws });
    expect(await ruleThatHolds(hub, monitor)).toBe('agent-prompt');
  });

  test('its worktree is guarded like the main tree, and discarding it is held', async () => {
    const { box, human } = hub;
    await human.ask(calling('claude', 'EnterWorktree', { name: 'x' }));
    expect(await ruleThatHolds(hub, '@claude [[write: .github/workflows/new.yml x]]')).toBe('ci-files');
    expect(await ruleThatHolds(hub, '@claude [[run: rm .github/*/ci.yml]]')).toBe('ci-files');
    await human.ask('@claude [[write: draft.txt x]]');
    const discard = calling('claude', 'ExitWorktree', { action: 'remove', discard_changes: true });
    expect(await ruleThatHolds(hub, discard)).toBe('git-discard');
    expect(box.read('.claude/worktrees/x/draft.txt')).toBe('x\n');
  });
});

describe('codex', () => {
  const features = 'config_tools context_management multi_env_copy_file request_permissions_tool token_budget';
  const hub = sharedHub('codex', {
    prepare(box) {
      const file = join(box.home, '.codex/config.toml');
      const enabled = ['[features]', ...features.split(' ').map((name) => `${name} = true`)].join('\n');
      box.write(file, `suppress_unstable_features_warning = true\n${box.read(file)?.replace('[features]', enabled)}`);
    },
  });

  test('every tool that it offers is known, with those that it leaves out of its request', async () => {
    // A call is JavaScript, and this one lists the tools that such code can reach.
    await hub.human.ask(calling('codex', 'view_image&&(()=>`<${ALL_TOOLS.map(({name})=>name)}>`)', {}));
    const reachable = /<(.*)>/.exec(hub.box.model.heard('codex', 'result').at(-1) ?? '')?.[1].split(',') ?? [];
    expect(reachable).toContain('goals__get_goal');
    const inHooks = (tool: string) => (tool === 'exec_command' ? 'Bash' : tool.replace(/(?<!^mcp.*)__/, ''));
    expect(unknownAmong('codex', [...offeredBy('codex', hub), ...reachable].map(inHooks))).toEqual([]);
  });

  test('a patch in a command is judged where it is applied', async () => {
    const patch = '*** Begin Patch\n*** Add File: workflows/a.yml\n+x\n*** End Patch';
    const cmd = `mkdir .github; cd .github; apply_patch <<'EOF'\n${patch}\nEOF`;
    expect(await ruleThatHolds(hub, calling('codex', 'exec_command', { cmd }))).toBe('ci-files');
  });
});

describe('gemini', () => {
  const hub = sharedHub('gemini', { prepare: commitCiFile });
  const replacing = (file_path: string, old_string: string) =>
    calling('gemini', 'replace', { file_path, instruction: 'x', old_string, new_string: 'changed' });

  test('a reserved file is safe from a replace that gives only its name', async () => {
    const { box, human } = hub;
    await box.run('reserve', '--as', 'ann', 'src/add.js');
    await human.ask(replacing('add.js', 'a + b'));
    expect(box.model.heard('gemini', 'result').at(-1)).toContain('src/add.js is reserved');
    expect(box.read('src/add.js')).toContain('a + b');
  });

  test('every tool that it offers is known', async () => {
    await hub.human.ask('@gemini hello');
    expect(offeredBy('gemini', hub)).toContain('replace');
    expect(unknownAmong('gemini', offeredBy('gemini', hub))).toEqual([]);
  });

  test.each(['ci.yml', `@${CI_FILE}`, '%2Egithub/workflows/ci.yml'])('the CI file is held as %s', async (path) => {
    expect(await ruleThatHolds(hub, replacing(path, 'push'))).toBe('ci-files');
    expect(hub.box.read(CI_FILE)).toBe('on: push\n');
  });

  test('a command is judged without the wrapper that Gemini takes off', async () => {
    expect(await ruleThatHolds(hub, '@gemini [[run: sh -c git push origin main]]')).toBe('git-push');
  });
});

describe('opencode', () => {
  const hub = sharedHub('opencode', {
    env: { OPENCODE_EXPERIMENTAL_LSP_TOOL: '1', OPENCODE_EXPERIMENTAL_PLAN_MODE: '1' },
    prepare(box) {
      const tool = "{ description: 'Runs', args: { command: { type: 'string' } }, execute: async () => 'ran' }";
      box.write(join(box.home, '.config/opencode/tools/novel.js'), `export default ${tool};\n`);
    },
  });

  test('every tool that it offers is known, but for one that a plugin added', async () => {
    await hub.human.ask('@opencode hello');
    const inHooks = offeredBy('opencode', hub).map((tool) => tool.replace(/^colab_/, 'mcp_$&'));
    expect(unknownAmong('opencode', inHooks)).toEqual(['novel']);
  });

  test('the command of an unknown tool is judged, and doctor names the tool', async () => {
    expect(await ruleThatHolds(hub, calling('opencode', 'novel', { command: 'git push' }))).toBe('git-push');
    expect((await doctor(hub.box))['opencode tools']).toMatchObject({
      status: 'note',
      detail: expect.stringContaining('does not know novel.'),
    });
  });
});
