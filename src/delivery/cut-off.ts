import type { HostedAgent } from '../agents/hosted-agent.ts';
import type { Store } from '../store/store.ts';

interface CutOff {
  conversation: string | undefined;
  messages: string[];
}

const keyOf = ({ name }: HostedAgent): string => `cutOff:${name}`;

/** Notes the messages that stay unanswered at the end of the agent's conversation, since an error cut their turn off. */
export function noteCutOff(store: Store, agent: HostedAgent, messages: string[]): void {
  const cutOff: CutOff = { conversation: agent.conversation, messages };
  if (messages.length > 0 || store.recall(keyOf(agent)))
    store.remember(keyOf(agent), messages.length > 0 ? cutOff : null);
}

/** Its model would take these up with its next prompt, so they must not be typed again. */
export function cutOffMessages(store: Store, agent: HostedAgent): string[] {
  const cutOff = store.recall<CutOff>(keyOf(agent));
  return cutOff && cutOff.conversation === agent.conversation ? cutOff.messages : [];
}
