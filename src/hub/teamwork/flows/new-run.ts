import { parseMentions } from '../../../api/mentions.ts';
import { FLOW_THREAD_PREFIX } from '../../../api/message-origins.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import { ColabError } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Roster } from '../../agents/roster.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';
import { inlineFiles } from '../../mail/routing/file-mentions.ts';
import { newId, now } from '../../store/ids.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import { assignRoles } from './assign-roles.ts';
import { flowNamed } from './definitions.ts';
import { type Run, rolesOf } from './run.ts';

export interface NewRunServices {
  root: string;
  roster: Roster;
  diffs: Diffs;
  settings: LiveSettings;
}

/** A run that is ready for its first step. */
export async function newRun(
  { name, task, cwd }: ParsedInputOf<'flows.start'>,
  { root, roster, diffs, settings }: NewRunServices,
): Promise<Run> {
  const flow = flowNamed(name.replace(/^\//, ''), settings.reload());
  const watched = flow.steps.some(({ wait_for }) => wait_for)
    ? roster.get(/[\w-]+/.exec(task)?.[0].toLowerCase() ?? '').name
    : undefined;
  const candidates = roster.all().filter(({ runtime, state, spec }) => runtime && state !== 'exited' && !spec.parent);
  const notWatched = candidates.filter((agent) => agent.name !== watched);
  const { leading, files } = parseMentions(task);
  const named = notWatched.filter(({ name, spec }) =>
    [name, ...roleAndTagsOf(spec)].some((each) => leading.includes(each)),
  );
  const roles = flow.steps.flatMap(rolesOf);
  if (roles.length > 0 && candidates.length === 0)
    throw new ColabError(`/${flow.name} needs an agent. Start one with "colab up" or /spawn.`);
  const cast = assignRoles(
    roles,
    ([named, notWatched].find((agents) => agents.length > 0) ?? candidates).map(({ spec }) => spec),
  );
  const id = newId();
  return {
    id,
    flow,
    task,
    attachments: (await inlineFiles(files, { root, cwd: cwd ?? root })).text,
    thread: `${FLOW_THREAD_PREFIX}${flow.name}-${id.slice(0, 4)}`,
    // Checks run where the work is done.
    tree: roster.find(cast.implementer ?? Object.values(cast)[0] ?? '')?.launch.tree ?? root,
    cast,
    watched,
    lastDiff: diffs.list({ limit: 1 })[0]?.seq ?? 0,
    status: 'running',
    progress: '',
    stalled: null,
    outcome: null,
    report: null,
    createdAt: now(),
    at: 0,
    asks: [],
    results: [],
    returns: {},
    finishedSteps: [],
    checks: [],
    approvals: [],
    acceptedUnchanged: [],
  };
}
