import type { HostedAgent } from '../agents/hosted-agent.ts';
import { contextOutput, hookPayload } from '../agents/runtimes/hook-payload.ts';
import type { HookDialect, HookEvent } from '../agents/runtimes/runtime.ts';
import { withoutEnvelope } from '../delivery/envelope.ts';
import { lastRemarkOf } from '../transcripts/remarks.ts';
import type { Services } from './services.ts';
import { afterTool, beforeTool } from './tool-flow.ts';

export interface HookCall {
  agent: HostedAgent;
  hooks: HookDialect;
  event: HookEvent;
  payload: unknown;
  hungUp: AbortSignal;
}

/** What each part of the hub does when a hook fires. Resolves to the hook's output. */
export async function answerHook(services: Services, call: HookCall): Promise<object | undefined> {
  const { store, transcripts, diffs } = services;
  const { agent, hooks, payload, hungUp } = call;
  const { hook_event_name: eventName, session_id, transcript_path } = hookPayload.parse(payload);
  const event =
    call.event.type === 'answer' && agent.runtime && hooks.answersWithRemarks
      ? { ...call.event, text: await lastRemarkOf(call.event.text, transcript_path, agent.runtime) }
      : call.event;
  // Whoever sees the answer finds its diff there, and an edit that they then make is not in it.
  if (event.type === 'answer')
    await Promise.all([diffs.turnEnded(agent.name), services.ledger.catchUp(agent, services.flows.flowOf(agent))]);
  store.transaction(() => {
    if (event.type === 'prompt') {
      transcripts.noteConversation(agent.launch.id, session_id, transcript_path);
      services.sessions.noteConversation(agent, session_id);
    }
    transcripts.record(agent.launch.id, event);
    agent.hear(event);
  });
  if (event.type === 'before-tool') return hooks.answerTool(await beforeTool(services, agent, event.call, hungUp));
  if (event.type === 'permission')
    return hooks.answerPermission?.(await services.gate.permit(agent, event.call, hungUp));
  const context = await contextFor(services, agent, event);
  return context ? contextOutput(eventName, context) : undefined;
}

/** What the model is told along with this event. */
async function contextFor(services: Services, agent: HostedAgent, event: HookEvent): Promise<string | undefined> {
  const { diffs, inbox } = services;
  if (event.type === 'session') return agent.runtime?.hooks.briefsAtSession ? agent.launch.briefing : undefined;
  if (event.type === 'prompt') {
    await diffs.turnBegan(agent.name, agent.launch.tree, withoutEnvelope(event.text));
    return [services.memory.newsFor(agent.launch), inbox.takeAsContext(agent.name, 'parked')]
      .filter(Boolean)
      .join('\n\n');
  }
  if (event.type !== 'after-tool') return undefined;
  await afterTool(services, agent, event.call);
  return inbox.takeAsContext(agent.name, 'urgent');
}
