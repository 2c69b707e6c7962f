import { isFlowStep } from '../../../api/message-origins.ts';
import { DEFAULT_THREAD, HUMAN } from '../../../api/records/mail.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { Chains } from '../messages/chains.ts';
import type { Delivery } from '../messages/deliveries.ts';
import type { Draft, Messages } from '../messages/messages.ts';
import type { Directory } from './directory.ts';
import type { Mailer } from './mailer.ts';
import { relayedParts } from './relay-lines.ts';

/** The lines of an agent's text that are addressed to others. */
interface Relay {
  /** The parts to relay, by recipient. */
  texts: Map<string, string[]>;
  /** The mentions that name nobody. */
  unknown: Set<string>;
}

interface Services {
  directory: Directory;
  messages: Messages;
  chains: Chains;
  mailer: Mailer;
}

/** Posts what a hosted agent says in its turns, and relays the lines of it that are addressed to others. */
export class Answers {
  constructor(private readonly services: Services) {}

  /**
   * Posts the last text of a turn, and relays the lines that start with a mention. `question` is the message that the
   * turn answers, and `typedPrompt` is the prompt if the human typed it in the pane.
   */
  postAnswer(from: string, body: string, question: Delivery | undefined, typedPrompt?: string): void {
    const relay = this.#relayOf(from, body, question);
    const { texts } = relay;
    if (question && this.#awaitsAnswer(question, from)) texts.set(question.from, [body]);
    // The chat lacks a prompt typed in the pane, so the subject quotes it, unless other agents would then read it.
    const subject = typedPrompt && !question && texts.size === 0 ? `Re: ${excerpt(typedPrompt, 80)}` : undefined;
    this.#postAndRelay({ from, body, subject, thread: question?.thread, replyTo: question?.message }, relay);
  }

  /** Posts the answer again in reply to another message of the same turn, without relaying its lines again. */
  postCopyOfAnswer(from: string, body: string, question: Delivery): void {
    const recipients = this.#awaitsAnswer(question, from) ? [{ name: question.from }] : [];
    const { thread, message: replyTo } = question;
    this.services.mailer.post({
      kind: 'answer',
      from,
      thread,
      chain: this.services.chains.chainOf(from),
      body,
      recipients,
      replyTo,
    });
  }

  /** Posts what an agent says before it waits for its subagents. It answers nothing, but its mentions are relayed. */
  postRemark(from: string, body: string, question: Delivery | undefined): void {
    this.#postAndRelay({ from, body, thread: question?.thread }, this.#relayOf(from, body, question));
  }

  /** Whether the answer must be mailed to the sender of the question, and not just shown in the chat. */
  #awaitsAnswer({ from: asker, message, replyRequired }: Delivery, answerer: string): boolean {
    // An outside agent does not see the chat, and answering it wakes nobody.
    const isAwaited =
      this.services.directory.isOutside(asker) ||
      this.services.directory.remoteDirectory.awaitsAnswers(asker) ||
      (replyRequired && asker !== HUMAN);
    return (
      Boolean(isAwaited) && (!replyRequired || this.services.messages.lastReplyTo(message, answerer) === undefined)
    );
  }

  #relayOf(from: string, body: string, question: Delivery | undefined): Relay {
    const texts = new Map<string, string[]>();
    const unknown = new Set<string>();
    for (const { names, text } of isFlowStep(question) ? [] : relayedParts(body)) {
      for (const name of names) if (!this.services.directory.lookUp(name)) unknown.add(name);
      for (const name of new Set(names.flatMap((name) => this.services.directory.lookUp(name) ?? []))) {
        if (name !== from) texts.set(name, [...(texts.get(name) ?? []), text]);
      }
    }
    return { texts, unknown };
  }

  #postAndRelay(
    draft: Pick<Draft, 'from' | 'body' | 'subject' | 'replyTo'> & { thread: string | undefined },
    { texts, unknown }: Relay,
  ): void {
    const { from, thread = DEFAULT_THREAD } = draft;
    const recipients = [...texts].map(([name, parts]) => {
      const text = parts.join('\n\n');
      return { name, text, owed: name === HUMAN && /[?？]/.test(text) };
    });
    this.services.mailer.post({
      ...draft,
      kind: 'answer',
      thread,
      chain: this.services.chains.chainOf(from),
      recipients,
    });
    for (const name of unknown)
      this.services.mailer.postNotice(`A line from ${from} was not relayed: nobody is called \`@${name}\`.`, thread);
  }
}
