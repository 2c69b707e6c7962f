import type { FlowReport } from '../../../api/records/teamwork.ts';
import { type Diff, filesOf, hasOwnChanges } from '../../../api/records/workspace.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import { isPromptOf } from './prompt.ts';
import type { Run } from './run.ts';

const MAX_DIFFS_PER_AGENT = 1000;

/** The files are read from the recorded diffs, which also have the edits that came after a step's answer. */
export function reportOf(run: Run, diffs: Diffs): FlowReport {
  const own = [...new Set(Object.values(run.cast))]
    .flatMap((agent) => diffs.list({ agent, limit: MAX_DIFFS_PER_AGENT }))
    .filter(hasOwnChanges)
    .filter(({ prompt, revertedAt }) => isPromptOf(run, prompt) && !revertedAt);
  const authors = new Set(own.map(({ agent }) => agent));
  return {
    files: filesIn(own),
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
