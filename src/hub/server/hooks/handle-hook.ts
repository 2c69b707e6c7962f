import type { HostedAgent } from '../../agents/hosted-agent.ts';
import { contextOutput, type HookPayload, hookPayload } from '../../agents/runtimes/common/hook-payload.ts';
import type { HookEvent, HookProtocol } from '../../agents/runtimes/runtime.ts';
import { lastRemarkOf } from '../../agents/transcripts/remarks.ts';
import { isResumption, messageIdsIn } from '../../mail/delivery/envelope.ts';
import type { Services } from '../services.ts';
import { hasLostBriefing, noteBriefed } from './lost-briefing.ts';
import { afterTool, beforeTool, decideCliPrompt } from './tool-calls.ts';

export interface HookCall {
  agent: HostedAgent;
  hooks: HookProtocol;
  event: HookEvent;
  payload: unknown;
  hookClosed: AbortSignal;
}

/** Passes a hook to each service that reacts to it. Resolves to the hook's output. */
export async function handleHook(services: Services, call: HookCall): Promise<object | undefined> {
  const { store, transcripts } = services;
  const { agent, hooks, hookClosed } = call;
  const payload = hookPayload.parse(call.payload);
  const event = { ...(await completeEvent(call, payload)), subagent: subagentOf(call, payload) };
  store.transaction(() => {
    noteConversationFiles(services, agent, event, payload);
    transcripts.record(agent.launch.id, event);
    agent.handleHook(event);
  });
  // The CLI goes on only once the turn's diff is closed or opened, so that no edit falls into another turn.
  await (event.type === 'answer' ? agent.turnEvents.lastTurnRecorded : agent.turnEvents.allEmitted);
  if (event.type === 'before-tool') return hooks.answerTool(await beforeTool(services, agent, event, hookClosed));
  if (event.type === 'permission')
    return hooks.answerPermission?.(await decideCliPrompt(services, agent, event, hookClosed));
  if (event.type === 'after-tool') await afterTool(services, agent, event);
  const context = await contextFor(services, agent, event, hookClosed);
  return context ? contextOutput(payload.hook_event_name, context) : undefined;
}

/** Adds to the event what the runtime cannot know from the payload alone. */
async function completeEvent({ agent, hooks, event }: HookCall, { transcript_path }: HookPayload): Promise<HookEvent> {
  if (event.type === 'prompt')
    return {
      ...event,
      hasMail: messageIdsIn(event.text).length > 0,
      continues: event.continues || isResumption(event.text),
    };
  if (event.type !== 'answer' || !agent.runtime || !hooks.answerIncludesRemarks) return event;
  return { ...event, text: await lastRemarkOf(event.text, transcript_path, agent.runtime) };
}

/**
 * A conversation that the CLI starts in the middle of a turn, or that the human opens on the side, counts as a
 * subagent.
 */
function subagentOf({ agent, hooks, event }: HookCall, { session_id: id }: HookPayload): string | undefined {
  if (event.subagent !== undefined || !hooks.hasSideConversations || id === agent.conversationId) return event.subagent;
  if (agent.work.activeTurn || agent.screen.read().otherView) agent.sideConversations.add(id);
  // A prompt in a side conversation that is in view means that the human has made it the main one.
  else if (event.type === 'prompt') agent.sideConversations.delete(id);
  return agent.sideConversations.has(id) ? id : undefined;
}

/** Notes the files in which the CLI records its conversation and those of its subagents. */
function noteConversationFiles(
  { transcripts, sessions }: Services,
  agent: HostedAgent,
  event: HookEvent,
  payload: HookPayload,
): void {
  const { session_id: id, transcript_path: file } = payload;
  if (event.subagent !== undefined) {
    if (file === '' || file === agent.conversationFile || agent.subagentFiles.has(event.subagent)) return;
    agent.subagentFiles.set(event.subagent, file);
    transcripts.noteSubagentFile(agent.launch.id, event.subagent, file);
    return;
  }
  if (id === '' || !['session', 'prompt', 'answer'].includes(event.type)) return;
  // Codex's /review runs under the conversation's id, but has a conversation file of its own.
  if (
    agent.runtime?.hooks.hasSideConversations &&
    id === agent.conversationId &&
    file !== (agent.conversationFile ?? file)
  ) {
    transcripts.noteSubagentFile(agent.launch.id, file, file);
    return;
  }
  agent.conversationId = id;
  agent.conversationFile = file || undefined;
  // A conversation in which nothing has been said cannot be resumed.
  if (event.type === 'session') return;
  transcripts.noteConversationFile(agent.launch.id, id, file);
  sessions.noteConversation(agent, id);
}

/** The text that the hook adds to the model's context. A subagent gets none, since it is all meant for its parent. */
async function contextFor(
  { inbox, memory, deliveryTracker }: Services,
  agent: HostedAgent,
  event: HookEvent,
  hookClosed: AbortSignal,
): Promise<string | undefined> {
  // A resumed conversation is not noted here, since its file is known only from its first prompt on.
  if (event.type === 'session' && !agent.launch.conversation) await noteBriefed(agent);
  if (event.type === 'session') return agent.runtime?.hooks.briefedBySessionHook ? agent.launch.briefing : undefined;
  if ((event.type !== 'prompt' && event.type !== 'after-tool') || !agent.work.reachesMainConversation(event))
    return undefined;
  const briefing = (await hasLostBriefing(agent)) && agent.launch.briefing;
  // From here to the reply nothing is awaited, so mail is marked as delivered only if the hook is still connected.
  const turn = agent.work.activeTurn;
  if (hookClosed.aborted || !turn) return undefined;
  const mail = inbox.takeAsContext(agent.name, event.type === 'prompt' ? 'parked' : 'urgent');
  if (event.type === 'prompt') deliveryTracker.noteContextMail(turn, mail.taken);
  const updates =
    event.type === 'prompt' ? [memory.takeChangesFor(agent.launch), deliveryTracker.takeCutOffWarning(agent)] : [];
  return [briefing, ...updates, mail.text].filter(Boolean).join('\n\n');
}
