import { chmodSync, existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { impactOf } from '../../../src/hub/approvals/impact.ts';
import { parseAction } from '../../../src/policy/action.ts';
import { repository } from '../../policy/repository.ts';

const impact = ({ root, policy }, command) => impactOf(parseAction({ kind: 'command', command, cwd: root }), policy());

test('a push shows its remote, its commits and what force would overwrite', async () => {
  const repo = repository();
  repo.git('remote', 'add', 'origin', 'https://ann:secret@example.invalid/a.git');
  repo.git('commit', '--allow-empty', '-m', 'Theirs');
  repo.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  repo.git('commit', '--allow-empty', '--amend', '-m', 'Ours');
  const sent = ['main: 1 new commit, as of the last fetch.', expect.stringMatching(/ Ours$/)];
  expect(await impact(repo, 'git push')).toEqual([
    'Push to origin (https://example.invalid/a.git), not forced.',
    ...sent,
  ]);
  expect(await impact(repo, 'git push origin +HEAD:main')).toEqual([
    'Forced push to origin (https://example.invalid/a.git).',
    ...sent,
    'origin/main: 1 overwritten commit, as of the last fetch.',
    expect.stringMatching(/ Theirs$/),
  ]);
  expect(await impact(repo, 'git push origin :old')).toContain('It deletes old there.');
});

test.each([
  ['rm -rf src src/deep', ['Deletes 3 files, 1 not in git.']],
  ['rm -rf src/*.ts', ['Deletes 1 file, 0 not in git.']],
  ["find . -name '*.ts' -delete", ['Deletes 2 files, 0 not in git.']],
  ['rm -rf missing', ['Deletes 0 files.']],
  ['rm -rf "$DIR"', ['Some of what it deletes is not known until it runs.']],
  ['echo "', []],
])('%s gives %j, and runs nothing of the configuration', async (command, lines) => {
  const repo = repository({ 'src/a.ts': '', 'src/deep/b.ts': '', monitor: '#!/bin/sh\ntouch ran\n' });
  repo.write('src/new.md', '');
  chmodSync(`${repo.root}/monitor`, 0o755);
  repo.git('config', 'core.fsmonitor', './monitor');
  expect(await impact(repo, command)).toEqual(lines);
  expect(existsSync(`${repo.root}/ran`)).toBe(false);
});
