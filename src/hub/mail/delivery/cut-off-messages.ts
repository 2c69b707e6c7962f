import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Store } from '../../store/store.ts';

const MAX_BEGUN_MESSAGES = 20;

/** What is stored for an agent about the messages whose turns an error cut off. */
interface CutOff {
  conversation: string | undefined;
  /** The ids of the messages that stay unanswered at the end of that conversation. */
  messages: string[];
  /** The ids of the latest messages that were cut off, in any conversation. */
  begun: string[];
}

const keyOf = ({ name }: HostedAgent): string => `cutOff:${name}`;

/**
 * Records which messages stay unanswered at the end of the agent's conversation because an error cut off their turn.
 */
export function noteCutOff(store: Store, agent: HostedAgent, messages: string[]): void {
  const before = store.recall<CutOff>(keyOf(agent));
  if (messages.length === 0 && !before?.messages.length) return;
  const begun = [...new Set([...(before?.begun ?? []), ...messages])].slice(-MAX_BEGUN_MESSAGES);
  store.remember(keyOf(agent), { conversation: agent.conversationId, messages, begun } satisfies CutOff);
}

/**
 * The cut-off messages that are still in the agent's conversation. Its model would resume them with its next prompt, so
 * they must not be typed again.
 */
export function cutOffMessages(store: Store, agent: HostedAgent): string[] {
  const cutOff = store.recall<CutOff>(keyOf(agent));
  return cutOff && cutOff.conversation === agent.conversationId ? cutOff.messages : [];
}

/** Whether the agent may have done part of this message's work, in any conversation. */
export function mayHaveBegun(store: Store, agent: HostedAgent, message: string): boolean {
  return store.recall<CutOff>(keyOf(agent))?.begun.includes(message) ?? false;
}
