import { codeSpan } from '../../lib/text/markdown-inline.ts';
import { excerpt, listFirstFew, pluralize } from '../../lib/text/phrases.ts';
import type { FlowReport } from '../records/teamwork.ts';

/**
 * The report as sentences, including for what did not happen ("No files changed."). Files outside `root` are named with
 * their working tree. `showPath` lets a caller escape paths for Markdown.
 */
export function describeFlowReport(
  report: FlowReport,
  root: string,
  showPath = (path: string): string => path,
): string[] {
  const { files, checks, approvals, acceptedUnchanged } = report;
  const changes = [...new Set(files.map(({ tree }) => tree))].map((tree) => {
    const paths = files.flatMap((file) => (file.tree === tree ? showPath(file.path) : []));
    return `Changed ${pluralize(paths.length, 'file')}${tree === root ? '' : ` in ${showPath(tree)}`}: ${listFirstFew(paths)}.`;
  });
  const endings = checks.map(({ command, ending }) => `${codeSpan(excerpt(command))} ${ending}.`);
  const approvers = approvals.map(({ by, step, ownWork }) => `${by} (${step}${ownWork ? ', of its own work' : ''})`);
  return [
    ...(changes.length > 0 ? changes : ['No files changed.']),
    ...acceptedUnchanged.map((step) => `You accepted that ${step} changed nothing.`),
    ...(endings.length > 0 ? endings : ['The flow ran no checks.']),
    approvers.length > 0 ? `Approved by ${approvers.join(', ')}.` : 'Nobody approved it.',
  ];
}
