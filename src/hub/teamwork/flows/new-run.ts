import { parseMentions } from '../../../api/mentions.ts';
import { FLOW_THREAD_PREFIX } from '../../../api/message-origins.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { Flow } from '../../../api/records/teamwork.ts';
import { ColabError } from '../../../lib/errors.ts';
import { didYouMean } from '../../../lib/text/suggest.ts';
import { BUILT_IN_FLOWS } from '../../../settings/built-in-flows.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { Settings } from '../../../settings/settings.ts';
import type { Roster } from '../../agents/roster.ts';
import { roleAndTagsOf } from '../../agents/spec.ts';
import { inlineFiles } from '../../mail/routing/file-mentions.ts';
import { newId, now } from '../../store/ids.ts';
import type { Diffs } from '../../workspace/diffs/diffs.ts';
import { assignRoles } from './assign-roles.ts';
import { type Run, rolesOf } from './run.ts';

export interface NewRunServices {
  root: string;
  roster: Roster;
  diffs: Diffs;
  settings: LiveSettings;
}

/** The built-in flows and the user's own. A user's flow replaces a built-in flow of the same name. */
export function allFlows({ flows }: Settings): Flow[] {
  return [
    ...BUILT_IN_FLOWS.filter(({ name }) => !flows.some((userFlow) => userFlow.name === name)),
    ...flows.flatMap(({ flow }) => flow ?? []),
  ];
}

export function flowNamed(name: string, settings: Settings): Flow {
  const userFlow = settings.flows.find((file) => file.name === name);
  if (userFlow?.problem) throw new ColabError(userFlow.problem);
  if (userFlow?.untrusted)
    throw new ColabError(`/${name} runs commands that you have not trusted. Run "colab trust --show" to review them.`);
  const flow = allFlows(settings).find((candidate) => candidate.name === name);
  if (flow) return flow;
  const names = allFlows(settings).map((candidate) => candidate.name);
  throw new ColabError(
    `No flow is called "${name}".${didYouMean(name, names) || ` The flows are ${names.join(', ')}.`}`,
  );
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
