import { isFlowStep } from '../../../api/message-origins.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { Sent } from '../../../api/operations/mail.ts';
import { AUTO, COLAB, DEFAULT_THREAD, HUMAN, type Message } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery } from '../messages/deliveries.ts';
import type { Messages } from '../messages/messages.ts';
import { isTopic } from '../messages/topics.ts';
import { type Address, readAddress } from './address.ts';
import type { Directory } from './directory.ts';
import { inlineFiles } from './file-mentions.ts';
import type { Mailer } from './mailer.ts';
import type { SendLimits } from './send-limits.ts';

interface Services {
  root: string;
  store: Store;
  directory: Directory;
  messages: Messages;
  deliveries: Deliveries;
  chains: Chains;
  sendLimits: SendLimits;
  mailer: Mailer;
  /** Chooses the agent that `@auto` stands for. */
  pickAuto(text: string, sender: string): { name: string; why: string };
}

/** Works out who a message from the human or an agent is for, and posts it. */
export class Router {
  constructor(private readonly services: Services) {}

  async send(from: string, request: ParsedInputOf<'mail.send'>): Promise<Sent> {
    const { body, subject, importance, ackRequired, replyRequired } = request;
    const folders = { root: this.services.root, cwd: request.cwd ?? this.services.root };
    const address = readAddress(request.literal ? { ...request, body: '' } : request, folders, this.services.directory);
    const original = this.#messageRepliedTo(request, from, address);
    const named = request.to ?? (original && !address.isLeading ? replyAddress(original, from) : address.names);
    const choice = named.includes(AUTO) ? this.services.pickAuto(body, from) : undefined;
    const wanted = named.map((name) => (name === AUTO && choice ? choice.name : name));
    if (named === address.names) this.#refuseUnknownMention(wanted, original);
    const defaultRecipients = (): string[] => (original ? [] : this.#defaultRecipients(from));
    const to = wanted.length > 0 ? this.services.directory.resolve(wanted, from, original?.from) : defaultRecipients();
    const cc =
      request.cc.length > 0
        ? this.services.directory.resolve(request.cc, from).filter((name) => !to.includes(name))
        : [];
    const topic = named.find((name) => name.startsWith('#'));
    const thread = request.thread ?? original?.thread ?? topic ?? threadFor(subject);
    this.services.sendLimits.checkAndCount(from, [...to, ...cc]);
    const { text: inlined, files } = await inlineFiles(address.files, folders);
    const recipients = [
      ...to.map((name) => ({
        name,
        parked: importance === 'low',
        owed: ackRequired || replyRequired || (name === HUMAN && !topic),
      })),
      ...cc.map((name) => ({ name, parked: true, cc: true })),
    ];
    const draft = { from, thread, subject, body, files, inlined, recipients, importance, ackRequired, replyRequired };
    const id = await this.services.store.groupedTransaction(() => {
      if (!request.to && !original && !topic) this.services.directory.rememberRecipients(from, to);
      this.#markQuestionsAnswered(from, to, thread, original);
      return this.services.mailer.post({
        ...draft,
        kind: 'message',
        replyTo: original?.id,
        chain: this.services.chains.chainOf(from),
      });
    });
    if (choice) this.services.mailer.postNotice(`\`@auto\` chose ${choice.name}: ${choice.why}.`, thread);
    return { id, thread, to: [...to, ...cc], files };
  }

  #refuseUnknownMention(names: string[], original: Message | undefined): void {
    const name = names.find((each) => each !== original?.from && !this.services.directory.lookUp(each));
    if (name === undefined) return;
    const explanation = this.services.directory.explainUnknown(name);
    const isSuggested = explanation.endsWith('?');
    throw new ColabError(isSuggested ? explanation : `${explanation} If it is not a mention, put it in backticks.`);
  }

  /** If the human writes in a flow's thread and names no recipient, that is a reply to the flow's open question. */
  #messageRepliedTo(
    { replyTo, thread, to }: ParsedInputOf<'mail.send'>,
    from: string,
    { isLeading }: Address,
  ): Message | undefined {
    const flowQuestion =
      from === HUMAN && !to && !isLeading
        ? this.services.deliveries.awaitingAnswerFrom(HUMAN).find((owed) => isFlowStep(owed) && owed.thread === thread)
        : undefined;
    const id = replyTo ?? flowQuestion?.message;
    return id === undefined ? undefined : this.services.messages.get(id);
  }

  /**
   * A reply answers the message that it replies to. The human also answers an agent's questions just by writing to that
   * agent.
   */
  #markQuestionsAnswered(from: string, to: string[], thread: string, original: Message | undefined): void {
    const isAnswered = (question: Delivery): boolean =>
      to.includes(question.from) && [question.thread, DEFAULT_THREAD].includes(thread);
    const answered = original
      ? [this.services.deliveries.find(original.id, from)]
      : from === HUMAN
        ? this.services.deliveries.awaitingAnswerFrom(HUMAN).filter(isAnswered)
        : [];
    for (const delivery of answered) if (delivery) this.services.deliveries.markAnswered(delivery);
  }

  #defaultRecipients(from: string): string[] {
    const last = this.services.directory.lastRecipients(from);
    if (last.length > 0) return last;
    const [example] = this.services.directory.lookUp('all')?.filter((name) => name !== from) ?? [];
    throw new ColabError(
      example
        ? `Say who this is for: start with @${example} or @all.`
        : 'There is no agent to send this to. Spawn one first.',
    );
  }
}

function replyAddress({ from, recipients, thread }: Message, replier: string): string[] {
  if (thread.startsWith('#') && isTopic(thread)) return from === replier || from === COLAB ? [thread] : [thread, from];
  return from === replier || from === COLAB ? recipients.flatMap(({ name }) => (name === replier ? [] : name)) : [from];
}

function threadFor(subject: string | undefined): string {
  return excerpt((subject ?? '').replace(/[\p{C}[\]]/gu, ' '), 100) || DEFAULT_THREAD;
}
