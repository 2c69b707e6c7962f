import { relative } from 'node:path';
import { treeOf } from '../../../api/location/working-trees.ts';
import { realPath } from '../../../lib/system/disk.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { ToolCall } from '../../agents/runtimes/common/tool-calls.ts';
import type { ToolDecision } from '../../agents/runtimes/runtime.ts';
import type { HookSource } from '../../agents/runtimes/work-events.ts';
import { noteUnknownTool } from '../../agents/unknown-tools.ts';
import type { ParsedCall } from '../../approvals/call-parser.ts';
import { callHintsOf } from '../../workspace/diffs/call-hints.ts';
import type { RecordedCall } from '../../workspace/diffs/open-turn.ts';
import { writtenPaths } from '../../workspace/reservations/edit-guard.ts';
import type { Services } from '../services.ts';

const MAIL_TAKING_CALL = /^mcp_+colab_+(fetch_inbox|acknowledge_message)\b|(^|[;&|] *)colab +inbox\b/;

type ToolEvent = HookSource & { call: ToolCall; failed?: boolean };

export async function beforeTool(
  services: Services,
  agent: HostedAgent,
  event: ToolEvent,
  hookClosed: AbortSignal,
): Promise<ToolDecision> {
  const { store, callParser, gate, editGuard, uncommittedWorkGuard, diffs, transcripts, outages, halt } = services;
  const call = callParser.parse(agent, event.call);
  if (call.unknown) noteUnknownTool(store, agent.spec.runtime, call.tool);
  // A tool call shows that the agent's model has answered, so any outage is over.
  if (event.subagent === undefined) outages.end(agent.name);
  const objection = async (): Promise<string | undefined> =>
    objectionToSubagent(agent, event) ??
    (await uncommittedWorkGuard.objectionTo(agent.name, call.actions)) ??
    editGuard.objectionTo(agent.name, call.actions);
  const denialByGuards = async (): Promise<ToolDecision | undefined> =>
    denial(halt.current ? undefined : await objection());
  // The guards run before the gate, so that the human is not asked about a call that could not run anyway. They run
  // again after an approval, since a file may have been reserved while the human decided.
  const firstDecision =
    (await denialByGuards()) ?? (await gate.decide(agent, call, abandonSignalFor(agent, event, hookClosed)));
  let decision = (firstDecision.outcome === 'approved' && (await denialByGuards())) || firstDecision;
  if (decision.outcome !== 'denied') {
    const recorded = recordedCallOf(services, call, event);
    if (recorded.shell || recorded.paths.length > 0) await services.openDiffs.beforeCall(agent);
    await diffs.toolBegan(agent.name, { ...recorded, ...callHintsOf(call.actions) });
    // A halt may have come during the snapshot. Nothing is awaited between this check and the reply.
    if (halt.current) decision = await gate.decide(agent, call, hookClosed);
    else if (recorded.shell) agent.jobs.callBegan({ text: call.subject, paths: recorded.paths });
  }
  if (decision.outcome === 'denied') {
    callParser.forget(agent, call);
    transcripts.add(agent.launch.id, 'notice', decision.reason);
  }
  return decision;
}

/** Decides a call for which the CLI's own rules ask for the user's permission. */
export async function decideCliPrompt(
  { callParser, gate, halt }: Services,
  agent: HostedAgent,
  event: ToolEvent,
  hookClosed: AbortSignal,
): Promise<ToolDecision> {
  const call = callParser.parse(agent, event.call);
  const decision = await gate.decideCliPrompt(agent, call, abandonSignalFor(agent, event, hookClosed));
  return halt.current && decision.outcome !== 'denied' ? gate.decide(agent, call, hookClosed) : decision;
}

export async function afterTool(services: Services, agent: HostedAgent, event: ToolEvent): Promise<void> {
  const { store, callParser, gate, editGuard, diffs, flows } = services;
  const call = callParser.parse(agent, event.call);
  callParser.forget(agent, call);
  gate.noteFinished(agent, call);
  agent.jobs.callEnded(call.subject);
  const recorded = recordedCallOf(services, call, event);
  // A command that fails may have written first, but an edit that fails has changed nothing.
  const hasEdited = recorded.shell || !event.failed;
  const paths = (hasEdited ? recorded.paths : []).map((path) => relative(agent.launch.tree, path));
  store.transaction(() => {
    if (recorded.shell) store.emit('command.ran', { agent: agent.name, command: excerpt(call.subject, 500) });
    if (paths.length > 0) store.emit('file.edited', { agent: agent.name, paths });
  });
  if (hasEdited) editGuard.noteEdited(agent.name, call.actions, flows.agentsOfEarlierSteps(agent));
  await diffs.toolEnded(agent.name, recorded);
  services.openDiffs.afterCall(agent);
}

function objectionToSubagent({ work }: HostedAgent, event: ToolEvent): string | undefined {
  if (work.isDismissed(event)) return 'The user has interrupted this work. Make no more calls, and end your turn now.';
  if (work.reachesMainConversation(event) || !MAIL_TAKING_CALL.test(event.call.subject)) return undefined;
  return 'The mail is for the main conversation, and a subagent cannot take it. Report to your parent instead.';
}

function abandonSignalFor(agent: HostedAgent, { subagent }: HookSource, hookClosed: AbortSignal): AbortSignal {
  return subagent === undefined ? hookClosed : AbortSignal.any([hookClosed, agent.dismissalSignal]);
}

function denial(reason: string | undefined): ToolDecision | undefined {
  return reason === undefined ? undefined : { outcome: 'denied', reason };
}

function recordedCallOf({ root }: Services, { actions }: ParsedCall, { subagent }: ToolEvent): RecordedCall {
  const paths = writtenPaths(actions);
  const folders = actions.flatMap((action) => (action.kind === 'command' ? realPath(action.cwd) : []));
  // A CLI can move its work to a worktree that it makes itself.
  const trees = new Set([...folders, ...paths].flatMap((path) => treeOf(root, path) ?? []));
  return { paths, shell: folders.length > 0, subagent, trees: [...trees] };
}
