import { hasMovableRoot, locateRepository, type RepositoryLocation } from '../../../../api/location/repository.ts';
import { CHECK_MARKS, type HealthCheck } from '../../../../api/records/health.ts';
import { catchFailure, RESTART_HUB } from '../../../../hub/health/checks/catch-failure.ts';
import { checkSetup } from '../../../../hub/health/checks/setup.ts';
import { alignColumns, pluralize } from '../../../../lib/text/phrases.ts';
import { denyAndAskRulesIn } from '../../../../settings/load.ts';
import { findHub } from '../../../common/connect.ts';
import { withTimeout } from '../../../common/waiting.ts';
import type { Output } from '../../define.ts';
import { locateProject } from '../../shell/with-hub.ts';

const HUB_TIMEOUT_MS = 30_000;

export async function doctor({ repair }: { repair?: boolean }): Promise<Output> {
  const location = repair ? await locateProject() : locateRepository();
  const repairs = repair ? (await import('../../../../hub/health/repair.ts')).repair(location.root) : [];
  const checks = await runChecks(location);
  const ok = checks.every(({ status }) => status !== 'fail');
  const text = [repairs.join('\n'), describeChecks(checks)].filter(Boolean).join('\n\n');
  return { data: { ok, checks, repairs }, text, failed: !ok };
}

async function runChecks(location: RepositoryLocation): Promise<HealthCheck[]> {
  // The hub is checked first, since a new connection makes it restore any of its files that were deleted.
  const hub = await catchFailure('hub', RESTART_HUB, () => checkHub(location));
  const worktreeRules = await catchFailure('settings', 'Correct that setting.', () => checkWorktreeRules(location));
  const setup = await checkSetup(location.root, process.env, 'thorough');
  return [...setup, ...checkRepository(location), ...worktreeRules, ...hub];
}

function describeChecks(checks: HealthCheck[]): string {
  const rows = checks.flatMap(({ name, status, detail, fix }) => [
    [`${CHECK_MARKS[status]} ${status}`, name, detail],
    ...(fix ? [['', '', `→ ${fix}`]] : []),
  ]);
  const failures = checks.filter(({ status }) => status === 'fail').length;
  return `${alignColumns(rows)}\n\n${failures === 0 ? 'No check' : pluralize(failures, 'check')} failed.`;
}

function checkRepository({ git, cwd }: RepositoryLocation): HealthCheck[] {
  const fix = 'Go to one, run "git init", or start colab with --no-require-git.';
  return git ? [] : [{ name: 'repository', status: 'note', detail: `${cwd} is not in a git repository`, fix }];
}

function checkWorktreeRules({ root, tree }: RepositoryLocation): HealthCheck[] {
  if (tree === root || !hasMovableRoot(root)) return [];
  const rules = pluralize(denyAndAskRulesIn(root, tree).length, 'deny or ask rule');
  const detail = `the hub has its settings from ${root}; agents in this worktree also get its ${rules}`;
  return [{ name: 'worktree', status: 'note', detail, fix: 'To use all of its own, run "colab down" and start here.' }];
}

async function checkHub(location: RepositoryLocation): Promise<HealthCheck[]> {
  const client = await findHub(location);
  if (!client) return [{ name: 'hub', status: 'note', detail: 'not running, so no agent was checked' }];
  try {
    const checks = await withTimeout(HUB_TIMEOUT_MS, client.call('health.checkHub', {}));
    return checks ?? [{ name: 'hub', status: 'fail', detail: 'It does not answer.', fix: RESTART_HUB }];
  } finally {
    client.connection.destroy();
  }
}
