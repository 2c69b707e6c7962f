import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Store } from '../../store/store.ts';

const MAX_REMEMBERED = 20;

interface CutOff {
  conversation: string | undefined;
  /** Those that stay unanswered at the end of that conversation. */
  messages: string[];
  /** The latest that were ever cut off. */
  begun: string[];
}

const keyOf = ({ name }: HostedAgent): string => `cutOff:${name}`;

/** Notes which messages stay unanswered at the end of the agent's conversation, since an error cut their turn off. */
export function noteCutOff(store: Store, agent: HostedAgent, messages: string[]): void {
  const before = store.recall<CutOff>(keyOf(agent));
  if (messages.length === 0 && !before?.messages.length) return;
  const begun = [...new Set([...(before?.begun ?? []), ...messages])].slice(-MAX_REMEMBERED);
  store.remember(keyOf(agent), { conversation: agent.conversationId, messages, begun } satisfies CutOff);
}

/** Its model would take these up with its next prompt, so they must not be typed again. */
export function cutOffMessages(store: Store, agent: HostedAgent): string[] {
  const cutOff = store.recall<CutOff>(keyOf(agent));
  return cutOff && cutOff.conversation === agent.conversationId ? cutOff.messages : [];
}

/** Whether the agent may have done part of this message's work, in any conversation. */
export function mayHaveBegun(store: Store, agent: HostedAgent, message: string): boolean {
  return store.recall<CutOff>(keyOf(agent))?.begun.includes(message) ?? false;
}
