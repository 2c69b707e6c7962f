import type { Message, MessageWithParts, Part } from './types.ts';

/** A part that gives the model `text` along with a prompt, and that the pane does not show. */
export function contextPart({ id, sessionID }: Pick<Message, 'id' | 'sessionID'>, parts: Part[], text: string): Part {
  // Parts are ordered by their ids.
  return { id: `${parts.at(-1)?.id ?? `prt_${id}`}c`, sessionID, messageID: id, type: 'text', text, synthetic: true };
}

/**
 * Adds the hub's replies that came too late for OpenCode to store. `contexts` holds them by the id of a prompt or of
 * a failed call's part. OpenCode reads its messages anew for each request, so the replies are added each time.
 */
export function addLateContext(messages: MessageWithParts[], contexts: ReadonlyMap<string, string>): void {
  for (const { info, parts } of messages) {
    for (const { id, state } of parts)
      if (state && contexts.has(id)) state.error = `${state.error}\n\n${contexts.get(id)}`;
    const context = contexts.get(info.id);
    if (context) parts.push(contextPart(info, parts, context));
  }
}
