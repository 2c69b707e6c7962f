import { expect, test } from 'vitest';
import { parseAction } from '../../src/policy/action.ts';
import { judge } from '../../src/policy/judge.ts';
import { createPolicy } from '../../src/policy/policy.ts';

const root = '/srv/src/repo';
const ruleFor = (command, options) =>
  judge(parseAction({ kind: 'command', command, cwd: root }), createPolicy({ root, ...options })).rule;

test.each([
  ['git-tag', 'git tag v1', 'git-tag'],
  ['git-tag', 'git push', null],
  ['git push', 'git -C x push', 'git-push'],
  [' git   push ', 'git push', 'git-push'],
  ['git push', 'touch Jenkinsfile', null],
  ['git push', '$CMD', 'unreadable'],
  ['git tag', 'git tag -l', null],
  ['rm -rf', 'rm -fr a', 'recursive-delete'],
  ['rm -rf', 'rm --recursive a', 'recursive-delete'],
  ['rm -rf', 'rm a', null],
  ['npm publish', 'pnpm -r publish', 'publish'],
  ['npm publish', 'npm pack', null],
  ['npm publish', 'docker push a', null],
  ['kubectl delete', 'kubectl apply -f a', null],
  ['pip install --user', 'python3 -m pip install a --user', 'user-install'],
  ['.github/workflows/', 'touch .github/workflows/a.yml', 'ci-files'],
  ['.github/workflows', 'touch Jenkinsfile', null],
  ['Jenkinsfile', 'touch Jenkinsfile', 'ci-files'],
  ['make deploy', 'cd a && env A=1 make -j 4 build deploy', 'custom'],
  ['make deploy', 'make -C deploy test', null],
  ['make deploy', 'echo make deploy', null],
  ['git push --force', 'git push origin -f', 'custom'],
  ['git push --force', 'git push', null],
  ['git reset --hard', 'git -C a reset HEAD --hard', 'git-discard'],
  ['npm run deploy', 'npm -s run deploy', 'custom'],
  ['sudo', 'env sudo ls', 'privilege'],
  ['psql', 'psql -l', 'custom'],
  ['git push', 'rm .collab/settings.toml', 'colab'],
  ['docker', 'touch docker/a', null],
  ['./deploy.sh', 'bash deploy.sh', 'custom'],
  ['infra/docker', 'docker ps', null],
  ['migrations/', 'touch db/migrations/1.sql', 'custom'],
  ['migrations/', 'cat migrations/1.sql', null],
  ['src/', 'touch README.md', null],
  ['.env', 'echo a >> .env', 'custom'],
  ['*.pem', 'rm keys/a.pem', 'custom'],
  ['infra/**/*.tf', 'touch infra/a/b.tf', 'custom'],
  ['infra/**/*.tf', 'touch infra/a.md', null],
  ['/etc/', 'tee /etc/hosts', 'custom'],
  ['/etc/', 'touch etc/a', null],
  ['~/.ssh/', 'touch "$HOME/.ssh/config"', 'custom'],
])('with only %j listed, %j gets %s', (entry, command, rule) => {
  expect(ruleFor(command, { dangerousOps: [entry] })).toBe(rule);
});

test('an empty list turns the gate off', () => {
  for (const command of ['git push', 'echo "', '> Jenkinsfile'])
    expect(ruleFor(command, { dangerousOps: [] })).toBeNull();
});

test.each([
  [undefined, 'git-push'],
  [['rm -rf'], null],
  [[], null],
])('extra entries add to %j', (dangerousOps, push) => {
  const options = { dangerousOps, extraOps: ['make deploy'] };
  expect(ruleFor('make deploy', options)).toBe('custom');
  expect(ruleFor('git push', options)).toBe(push);
});

test('the reason names the entry', () => {
  const policy = createPolicy({ root, extraOps: ['secrets/'] });
  expect(judge({ kind: 'edit', paths: ['secrets/a'], cwd: root }, policy).reason).toContain('"secrets/"');
});
