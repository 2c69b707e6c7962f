import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { execGit, execGitSync, GitOutputTooLargeError, git, gitLine } from '../../../src/lib/system/git.ts';
import { PROJECT } from '../../rig/tools.ts';

let repo: string;
beforeEach(async () => {
  repo = mkdtempSync(join(tmpdir(), 'colab-git-'));
  await git(repo, ['init', '--quiet']);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(repo, { recursive: true });
});

test('no other source file starts git', () => {
  const startsPrograms = /child_process'|'execa'|'node-pty'|\boutputOf\(\[/;
  // "git" as the program of a call, of an argument list or of a template, but not as a name that is compared or shown.
  const namesGitAsProgram = /[([`]\s*(['"`])git[ '"`]|\w`git /;
  const files = readdirSync(join(PROJECT, 'src'), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const startingGit = files.filter((file) => {
    const code = readFileSync(join(PROJECT, 'src', file), 'utf8').replace(/^\s*(\/\/|\/?\*).*$/gm, '');
    return startsPrograms.test(code) && namesGitAsProgram.test(code);
  });
  expect(startingGit).toEqual(['lib/system/git.ts']);
});

test('input reaches git, and output over the limit is refused', async () => {
  const content = Buffer.from([0, 255, 10, 128]);
  const oid = (await git(repo, ['hash-object', '-w', '--stdin'], { input: content })).toString().trim();
  expect(await git(repo, ['cat-file', 'blob', oid], { maxBytes: 4 })).toEqual(content);
  await expect(git(repo, ['cat-file', 'blob', oid], { maxBytes: 3 })).rejects.toThrow(GitOutputTooLargeError);
});

test('a failure says what git said, or else how it ended', async () => {
  await expect(git(repo, ['log'])).rejects.toThrow(/^git log failed: fatal: .* any commits yet$/);
  await expect(git(repo, ['config', '--get', 'no.such'])).rejects.toThrow('git config failed: exit code 1');
  await expect(git(join(repo, 'gone'), ['status'])).rejects.toThrow(/^Cannot run git in .*gone: spawn git ENOENT$/);
  expect(execGitSync(join(repo, 'gone'), ['status'])).toEqual({ status: null, stdout: '' });
});

test("only execGit passes this process's GIT_* variables on", async () => {
  vi.stubEnv('GIT_INDEX_FILE', 'another-index');
  const args = ['rev-parse', '--git-path', 'index'];
  expect(await gitLine(repo, args)).toBe('.git/index');
  expect((await execGit(repo, args)).stdout.toString()).toBe('another-index\n');
});
