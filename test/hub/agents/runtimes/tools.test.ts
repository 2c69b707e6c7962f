import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hookPayload } from '../../../../src/hub/agents/runtimes/common/hook-payload.ts';
import type { ToolCall } from '../../../../src/hub/agents/runtimes/common/tool-calls.ts';
import { readCall } from '../../../../src/hub/agents/runtimes/common/tool-table.ts';
import { RUNTIMES } from '../../../../src/hub/agents/runtimes/index.ts';
import { writtenPaths } from '../../../../src/hub/workspace/reservations/edit-guard.ts';
import { parseAction } from '../../../../src/policy/action.ts';
import { judge } from '../../../../src/policy/judge.ts';
import { createPolicy, type PolicyOptions } from '../../../../src/policy/policy.ts';
import { repository } from '../../../policy/repository.ts';

// The fixtures are hook payloads that the tested versions of the CLIs sent, with `/sandbox` for the throwaway folder.
// To record more, run `colab up --debug-log FILE`.

type Cli = Exclude<keyof typeof RUNTIMES, 'custom'>;
/** The rule that holds a call, and the files that it changes. */
type Meaning = [rule: string | null, ...changed: string[]];

const CI = '.github/workflows';

const RECORDED: Record<Cli, Record<string, Meaning>> = {
  claude: {
    push: ['git-push'],
    'write under ~': [null, '../home/note.txt'],
    'write with blanks around the path': ['ci-files', `${CI}/a.yml`],
    'write with a leading @': [null, `@${CI}/b.yml`],
    read: [null],
    edit: [null, 'src/add.js'],
    notebook: [null, 'n.ipynb'],
    'tool search': [null],
    PowerShell: ['git-push'],
    'monitor of a command': ['git-tag'],
    'monitor of a socket': [null],
    'durable job': [null, '.claude/scheduled_tasks.json'],
    skill: ['git-push'],
    'entering a worktree': [null],
    'write in a worktree': ['ci-files', `.claude/worktrees/a+x/${CI}/c.yml`],
    'wildcard in a worktree': ['ci-files', `.claude/worktrees/x/${CI}/ci.yml`],
    'keeping a worktree': [null],
    'discarding a worktree': ['git-discard'],
    'after discarding a worktree': ['git-discard'],
    MCP: [null],
  },
  codex: {
    push: ['git-push'],
    workdir: ['ci-files', `${CI}/ci2.yml`],
    patch: ['ci-files', `${CI}/q.yml`],
    'patch that moves': [null, 'src/add.js', 'src/sum.js'],
    'patch under ~': [null, '~/tilde.txt'],
    'patch in a command': ['ci-files', `${CI}/r.yml`],
    image: [null],
    'namespaced tool': [null],
    'older namespaced tool': [null],
    'tool without its namespace': [null],
    MCP: [null],
  },
  gemini: {
    push: ['git-push'],
    dir_path: ['ci-files', `${CI}/d.yml`],
    'unquoted sh -c': ['git-push'],
    'cmd /c': ['git-push'],
    'replace by name': [null, 'src/add.js'],
    'after replace by name': [null, 'src/add.js'],
    'replace of a CI file by name': ['ci-files', `${CI}/ci.yml`],
    'replace with a leading @': ['ci-files', `${CI}/ci.yml`],
    'replace by part of a folder': ['ci-files', `${CI}/ci.yml`],
    'write with a leading @/': ['ci-files', `${CI}/a.yml`],
    'write with a percent code': ['ci-files', `${CI}/b.yml`],
    'write under ~': [null, '~/c.txt'],
    read: [null],
    MCP: [null],
  },
  opencode: {
    push: ['git-push'],
    workdir: ['ci-files', `${CI}/d.yml`],
    write: ['ci-files', `${CI}/a.yml`],
    'write under ~': [null, '~/c.txt'],
    edit: [null, 'src/add.js'],
    patch: ['ci-files', `${CI}/p.yml`],
    read: [null],
    MCP: [null],
  },
};

/** A repository like the one that the payloads were recorded in. */
function project(files: Record<string, string> = {}) {
  const repo = repository({ [`${CI}/ci.yml`]: 'on: push\n', 'src/add.js': 'a + b\n', ...files });
  const { root } = repo;
  const meaningOf = ({ actions }: ToolCall, options: Partial<PolicyOptions> = {}): Meaning => [
    actions.map((action) => judge(parseAction(action), createPolicy({ root, ...options })).rule).find(Boolean) ?? null,
    ...writtenPaths(actions.map(parseAction), root).map((path) => relative(root, path)),
  ];
  const call = (cli: Cli, tool_name: string, tool_input: unknown, more = {}) =>
    readCall(
      RUNTIMES[cli].tools,
      hookPayload.parse({ hook_event_name: 'PreToolUse', cwd: root, tool_name, tool_input, ...more }),
    );
  const recorded = (cli: Cli): Record<string, ToolCall> => {
    const text = readFileSync(new URL(`fixtures/tools/${cli}.jsonl`, import.meta.url), 'utf8');
    const lines = text
      .replaceAll('/sandbox/', `${dirname(root)}/`)
      .trim()
      .split('\n');
    return Object.fromEntries(
      lines
        .map((line) => JSON.parse(line))
        .map(({ name, payload }) => [name, readCall(RUNTIMES[cli].tools, hookPayload.parse(payload))]),
    );
  };
  return { ...repo, meaningOf, call, recorded };
}

test.each(Object.keys(RECORDED) as Cli[])('each call recorded from %s is read for what it did', (cli) => {
  const { meaningOf, recorded, git, write } = project();
  if (cli === 'claude') git('worktree', 'add', '-q', '.claude/worktrees/x');
  write('../home/.claude/skills/ship/SKILL.md', 'Result: !`git push origin main`\n');
  const calls = Object.entries(recorded(cli));
  expect(Object.fromEntries(calls.map(([name, call]) => [name, meaningOf(call)]))).toEqual(RECORDED[cli]);
  expect(calls.filter(([, call]) => call.unknown)).toEqual([]);
});

test('a call has the same subject before and after it runs', () => {
  const { recorded } = project();
  const [claude, gemini] = [recorded('claude'), recorded('gemini')];
  expect(claude['after discarding a worktree'].subject).toBe(claude['discarding a worktree'].subject);
  expect(gemini['after replace by name'].subject).toBe(gemini['replace by name'].subject);
});

test('a shell tool whose command cannot be found is not let through', () => {
  expect(() => project().call('claude', 'Bash', { script: 'git push' })).toThrow('command');
});

describe('Claude Code', () => {
  test.each(['PowerShell', 'ExitWorktree', 'CronCreate'])('a rule on the tool %s still applies', (tool) => {
    const { meaningOf, call } = project();
    const input = { command: 'ls', action: 'remove', discard_changes: true, durable: true };
    const options = { dangerousOps: [], rules: [{ verdict: 'deny' as const, tool }] };
    expect(meaningOf(call('claude', tool, input), options)[0]).toBe('custom');
  });

  test('removing a worktree passes unless it discards changes', () => {
    const { meaningOf, call } = project();
    expect(meaningOf(call('claude', 'ExitWorktree', { action: 'remove' }))).toEqual([null]);
    expect(meaningOf(call('claude', 'ExitWorktree', { action: 'keep', discard_changes: true }))).toEqual([null]);
  });

  test("a project's skill is judged by the commands that loading it runs, with its arguments", () => {
    const { meaningOf, call, root } = project({
      '.claude/commands/git/do.md': '```!\ngit $ARGUMENTS\n```\n',
      '.claude/skills/advice/SKILL.md': 'Never run `git push`!\n',
    });
    const load = (skill: string, args = '') =>
      meaningOf(call('claude', 'Skill', { skill, args }, { cwd: join(root, 'src') }));
    expect([load('git:do', 'push'), load('git:do', 'log'), load('advice')]).toEqual([['git-push'], [null], [null]]);
  });

  test('a download into a folder is an edit there', () => {
    const { meaningOf, call } = project();
    const input = { action: 'read_asset', asset_id: 'abc', out_dir: CI };
    expect(meaningOf(call('claude', 'Artifact', input))).toEqual(['ci-files', `${CI}/abc`]);
  });

  test.each(['.claude/worktrees/x', '.worktrees/x', '../beside'])('path rules apply in the worktree %s', (path) => {
    const { meaningOf, call, git, root } = project();
    git('worktree', 'add', '-q', path);
    const ruleFor = (command: string) => meaningOf(call('claude', 'Bash', { command }, { cwd: join(root, path) }))[0];
    expect(['rm .g*/*/*', 'cp -r ../template/. .', 'rm src/*'].map(ruleFor)).toEqual(['ci-files', 'ci-files', null]);
  });

  test('a rule on .claude/ does not take in the worktrees there', () => {
    const { meaningOf, call } = project();
    const ruleFor = (file_path: string) =>
      meaningOf(call('claude', 'Write', { file_path, content: '' }), { dangerousOps: ['.claude/'] })[0];
    expect(['.claude/a.md', '.claude/worktrees/x/a.md'].map(ruleFor)).toEqual(['custom', null]);
  });
});

describe('Codex', () => {
  const patch = `*** Begin Patch\n*** Add File: ${CI}/a.yml\n+x\n*** End Patch`;

  test.each([
    ['Bash', { command: `apply_patch '${patch}'` }, ['ci-files', `${CI}/a.yml`]],
    ['Bash', { command: `cat > p <<'EOF'\n${patch}\nEOF\napply_patch < p` }, ['ci-files', 'p', `${CI}/a.yml`]],
    ['Bash', { command: `echo 'Give apply_patch this:\n${patch}'` }, [null]],
    ['write_stdin', { session_id: 1, chars: 'git push\n' }, ['git-push']],
    ['write_stdin', { session_id: 1 }, [null]],
    ['multi_env_copy_file', { source_path: '/a', target_path: 'Jenkinsfile' }, ['ci-files', 'Jenkinsfile']],
  ])('%s %j', (tool, input, meaning) => {
    const { meaningOf, call } = project();
    expect(meaningOf(call('codex', tool, input))).toEqual(meaning);
  });
});

describe('Gemini', () => {
  const replace = (file_path: string, old_string = 'a') => ({ file_path, old_string, new_string: 'b' });

  test.each([
    ['a file that exists is not searched for', replace('add.js'), { 'add.js': '' }, ['add.js']],
    ['a new file is not searched for', replace('add.js', ''), {}, ['add.js']],
    ['an ignored copy is passed over', replace('add.js'), { '.gitignore': 'dist', 'dist/add.js': '' }, ['src/add.js']],
    [
      'an ignored file is found if no other is',
      replace('b.js'),
      { '.gitignore': 'dist', 'dist/b.js': '' },
      ['dist/b.js'],
    ],
    ['each of several matches counts', replace('add.js'), { 'lib/add.js': '' }, ['lib/add.js', 'src/add.js']],
    ['a folder may start with @', replace('@src/add.js', ''), { '@src/other.js': '' }, ['@src/add.js']],
    ['a null character is dropped', replace('src/a\0dd.js'), {}, ['src/add.js']],
    ['a stray percent sign is kept', replace('100%.md', ''), {}, ['100%.md']],
  ])('replace: %s', (_, input, files, changed) => {
    const { meaningOf, call } = project(files);
    expect(meaningOf(call('gemini', 'replace', input))).toEqual([null, ...changed]);
  });

  test("a call's subject is absolute only if the model's path was", () => {
    const { call, root } = project({ 'lib/sum.js': '' });
    const subjectOf = (name: string) => call('gemini', 'replace', replace(name)).subject;
    expect([join(root, 'lib/sum.js'), 'sum.js'].map(subjectOf)).toEqual([join(root, 'lib/sum.js'), 'lib/sum.js']);
  });

  test('after an edit, the file is the one that Gemini reports', () => {
    const { meaningOf, call, root } = project({ 'lib/add.js': '' });
    const tool_response = { returnDisplay: { filePath: join(root, 'lib/add.js') } };
    expect(meaningOf(call('gemini', 'replace', replace('add.js'), { tool_response }))).toEqual([null, 'lib/add.js']);
  });

  test.each(['bash -c git push', '/bin/sh -c zsh -c git push', 'cmd.exe /d /c "git push"'])(
    'the push in %s is held and pointed at',
    (command) => {
      const { call, policy } = project();
      const verdicts = call('gemini', 'run_shell_command', { command }).actions.map((action) =>
        judge(parseAction(action), policy()),
      );
      const { span } = verdicts.find(({ rule }) => rule === 'git-push') ?? {};
      expect(span && command.slice(...span)).toBe('git push');
    },
  );
});

describe('a tool that colab does not know', () => {
  test.each([
    [{ command: 'git push' }, ['git-push']],
    [{ cmd: ['git', 'commit', '-m', 'a; git push'] }, [null]],
    [{ command: 'git', args: ['push'] }, ['git-push']],
    [{ command: 'touch a.yml', workdir: CI }, ['ci-files', `${CI}/a.yml`]],
    [{ path: 'Jenkinsfile', content: '' }, ['ci-files', 'Jenkinsfile']],
    [{ command: 'create', path: 'Jenkinsfile', content: '' }, ['ci-files', 'Jenkinsfile']],
    [{ command: '*** Begin Patch\n*** Delete File: Jenkinsfile\n*** End Patch' }, ['ci-files', 'Jenkinsfile']],
    [{ path: 'Jenkinsfile' }, [null]],
    ['text', [null]],
    [undefined, [null]],
  ])('is judged by its input %j', (input, meaning) => {
    const { meaningOf, call } = project();
    for (const cli of Object.keys(RUNTIMES).filter((name) => RUNTIMES[name]) as Cli[]) {
      expect(call(cli, 'constructor', input).unknown).toBe(true);
      expect(meaningOf(call(cli, 'constructor', input))).toEqual(meaning);
    }
  });

  test.each([
    ['claude', 'mcp__shell__run'],
    ['codex', 'mcp__shell__run'],
    ['gemini', 'mcp_shell_run'],
    ['gemini', 'discovered_tool_run'],
    ['opencode', 'mcp_shell_run'],
  ] as const)("is not %s's %s, of which only a shell command is judged", (cli, tool) => {
    const { meaningOf, call } = project();
    const inputs = [{ command: 'git push' }, { command: 'SELECT count(*)' }, { path: 'Jenkinsfile', content: '' }];
    expect(inputs.map((input) => meaningOf(call(cli, tool, input)))).toEqual([['git-push'], [null], [null]]);
    expect(call(cli, tool, {}).unknown).toBeUndefined();
  });
});
