import { relative } from 'node:path';
import type { HostedAgent } from '../agents/hosted-agent.ts';
import type { ToolDecision } from '../agents/runtimes/runtime.ts';
import type { ToolCall } from '../agents/runtimes/tools/calls.ts';
import { noteUnknownTool } from '../agents/unknown-tools.ts';
import { writtenPaths } from '../reservations/edits.ts';
import { excerpt } from '../text/phrases.ts';
import type { Services } from './services.ts';

export async function beforeTool(
  services: Services,
  agent: HostedAgent,
  call: ToolCall,
  hungUp: AbortSignal,
): Promise<ToolDecision> {
  const { store, gate, edits, diffs, transcripts } = services;
  if (call.unknown) noteUnknownTool(store, agent.spec.runtime, call.tool);
  const reserved = (): ToolDecision | undefined => {
    const reason = edits.objectionTo(agent.name, call.actions);
    return reason === undefined ? undefined : { outcome: 'denied', reason };
  };
  // The human is not asked about what could not run anyway, and a file may be reserved while they decide.
  const judged = (services.halt.current ? undefined : reserved()) ?? (await gate.decide(agent, call, hungUp));
  const decision = (judged.outcome === 'approved' && reserved()) || judged;
  if (decision.outcome === 'denied') transcripts.add(agent.launch.id, 'notice', decision.reason);
  else await diffs.toolBegan(agent.name, effectsOf(call));
  return decision;
}

export async function afterTool(
  { store, gate, edits, diffs, flows }: Services,
  agent: HostedAgent,
  call: ToolCall,
): Promise<void> {
  gate.noteFinished(agent, call);
  const effects = effectsOf(call);
  const paths = effects.paths.map((path) => relative(agent.launch.tree, path));
  store.transaction(() => {
    if (effects.shell) store.emit('command.ran', { agent: agent.name, command: excerpt(call.subject, 500) });
    if (paths.length > 0) store.emit('file.edited', { agent: agent.name, paths });
  });
  edits.noteEdited(agent.name, call.actions, flows.agentsBefore(agent));
  await diffs.toolEnded(agent.name, effects);
}

function effectsOf({ actions }: ToolCall): { paths: string[]; shell: boolean } {
  return { paths: writtenPaths(actions), shell: actions.some(({ kind }) => kind === 'command') };
}
