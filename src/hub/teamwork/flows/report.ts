import type { FlowReport } from '../../../api/records/teamwork.ts';
import { type Diff, filesOf, hasOwnChanges } from '../../../api/records/workspace.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import { isPromptOf } from './prompt.ts';
import type { Run } from './run.ts';

const MAX_DIFFS_PER_AGENT = 1000;

/**
 * The report of a run that has ended. Its files come from the recorded diffs and not from the steps' results, so that
 * edits made after a step's answer count too.
 */
export function reportOf(run: Run, diffs: Diffs): FlowReport {
  const runDiffs = [...new Set(Object.values(run.cast))]
    .flatMap((agent) => diffs.list({ agent, limit: MAX_DIFFS_PER_AGENT }))
    .filter(hasOwnChanges)
    .filter(({ prompt, revertedAt }) => isPromptOf(run, prompt) && !revertedAt);
  const authors = new Set(runDiffs.map(({ agent }) => agent));
  return {
    files: filesIn(runDiffs),
    checks: run.checks,
    approvals: run.approvals.map((approval) => ({ ...approval, ownWork: authors.has(approval.by) })),
    acceptedUnchanged: run.acceptedUnchanged,
  };
}

function filesIn(diffs: Diff[]): FlowReport['files'] {
  const all = diffs.flatMap((diff) =>
    filesOf(diff)
      .flatMap(({ path, oldPath }) => (oldPath ? [oldPath, path] : [path]))
      .map((path) => ({ tree: diff.tree, path })),
  );
  const distinct = new Map(all.map((file) => [`${file.tree}\0${file.path}`, file]));
  return [...distinct].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, file]) => file);
}
