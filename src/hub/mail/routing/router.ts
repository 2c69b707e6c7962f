import { isFlowStep } from '../../../api/message-origins.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { Sent } from '../../../api/operations/mail.ts';
import { isRemote } from '../../../api/records/links.ts';
import { AUTO, COLAB, DEFAULT_THREAD, HUMAN, type Message } from '../../../api/records/mail.ts';
import { ColabError } from '../../../lib/errors.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import { newId } from '../../store/ids.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery } from '../messages/deliveries.ts';
import type { Draft, Messages } from '../messages/messages.ts';
import { isTopic } from '../messages/topics.ts';
import { type Address, readAddress } from './address.ts';
import type { Directory } from './directory.ts';
import { inlineFiles } from './file-mentions.ts';
import type { Quota } from './quota.ts';
import { relayedParts } from './relay-lines.ts';

/** What an agent's text has for others. */
interface Relay {
  /** Its parts, by recipient. */
  texts: Map<string, string[]>;
  /** The mentions that name nobody. */
  unknown: Set<string>;
}

/** Works out who a text is for, and posts it. */
export class PostOffice {
  /** Who `@auto` stands for. The hub sets it, since the choice draws on parts that are built later. */
  pickAuto: (text: string, sender: string) => { name: string; why: string } | undefined = () => undefined;
  /** Set once there is a link. It is called in the transaction that stores the message. */
  sendAbroad: (id: string, recipients: string[]) => void = () => {};

  constructor(
    private readonly root: string,
    private readonly store: Store,
    private readonly directory: Directory,
    private readonly messages: Messages,
    private readonly deliveries: Deliveries,
    private readonly chains: Chains,
    private readonly quota: Quota,
  ) {}

  async send(from: string, request: ParsedInputOf<'mail.send'>): Promise<Sent> {
    const { body, subject, importance, ackRequired, replyRequired } = request;
    const place = { root: this.root, cwd: request.cwd ?? this.root };
    const address = readAddress(request.literal ? { ...request, body: '' } : request, place, this.directory);
    const original = this.#originalOf(request, from, address);
    const named = request.to ?? (original && !address.isLeading ? replyAddress(original, from) : address.names);
    const choice = named.includes(AUTO) ? this.pickAuto(body, from) : undefined;
    const wanted = named.map((name) => (name === AUTO && choice ? choice.name : name));
    if (named === address.names) this.#refuseUnknownMention(wanted, original);
    const unaddressed = (): string[] => (original ? [] : this.#defaultRecipients(from));
    const to = wanted.length > 0 ? this.directory.resolve(wanted, from, original?.from) : unaddressed();
    const cc =
      request.cc.length > 0 ? this.directory.resolve(request.cc, from).filter((name) => !to.includes(name)) : [];
    const topic = named.find((name) => name.startsWith('#'));
    const thread = request.thread ?? original?.thread ?? topic ?? threadFor(subject);
    this.quota.spend(from, [...to, ...cc]);
    const { text: inlined, files } = await inlineFiles(address.files, place);
    const recipients = [
      ...to.map((name) => ({
        name,
        parked: importance === 'low',
        owed: ackRequired || replyRequired || (name === HUMAN && !topic),
      })),
      ...cc.map((name) => ({ name, parked: true, cc: true })),
    ];
    const draft = { from, thread, subject, body, files, inlined, recipients, importance, ackRequired, replyRequired };
    const id = await this.store.groupedTransaction(() => {
      if (!request.to && !original && !topic) this.directory.rememberRecipients(from, to);
      this.#settle(from, to, thread, original);
      return this.#post({ ...draft, kind: 'message', replyTo: original?.id, chain: this.chains.chainOf(from) });
    });
    if (choice) this.notice(`\`@auto\` chose ${choice.name}: ${choice.why}.`, thread);
    return { id, thread, to: [...to, ...cc], files };
  }

  /** Posts the last text of a turn, relaying the lines that start with a mention. `typed` is a prompt from its pane. */
  answer(from: string, body: string, question: Delivery | undefined, typed?: string): void {
    const relay = this.#relayOf(from, body, question);
    const { texts } = relay;
    if (question && this.#awaitsAnswer(question, from)) texts.set(question.from, [body]);
    // The chat does not show that prompt, and it is not for other agents.
    const subject = typed && !question && texts.size === 0 ? `Re: ${excerpt(typed, 80)}` : undefined;
    this.#postSaid({ from, body, subject, thread: question?.thread, replyTo: question?.message }, relay);
  }

  /** Posts the same answer to a further message of that turn, and relays nothing again. */
  answerToo(from: string, body: string, question: Delivery): void {
    const recipients = this.#awaitsAnswer(question, from) ? [{ name: question.from }] : [];
    const { thread, message: replyTo } = question;
    this.#post({ kind: 'answer', from, thread, chain: this.chains.chainOf(from), body, recipients, replyTo });
  }

  /** Posts what an agent says before it waits for its subagents. It answers nothing, but its mentions are relayed. */
  remark(from: string, body: string, question: Delivery | undefined): void {
    this.#postSaid({ from, body, thread: question?.thread }, this.#relayOf(from, body, question));
  }

  /** Posts mail from another hub. Its text is never read for mentions, so it can name no local file or agent. */
  receive(draft: Draft): void {
    this.quota.spend(
      undefined,
      draft.recipients.map(({ name }) => name),
    );
    this.#post(draft);
  }

  /** A line from colab in the chat. */
  notice(body: string, thread: string = DEFAULT_THREAD): void {
    this.#post({ kind: 'notice', from: COLAB, thread, chain: newId(), body, recipients: [] });
  }

  /** A notice that one agent must hear, in the middle of a turn if need be. */
  tell(agent: string, body: string): void {
    const recipients = this.directory.lookUp(agent) ? [{ name: agent }] : [];
    this.#post({
      kind: 'notice',
      from: COLAB,
      thread: DEFAULT_THREAD,
      chain: newId(),
      body,
      recipients,
      importance: 'urgent',
    });
  }

  /** A message from colab that wakes its recipients, as work for them. Returns its id. */
  assign(to: string[], body: string, more: Partial<Draft> = {}): string {
    const recipients = to.map((name) => ({ name, owed: name === HUMAN }));
    return this.#post({
      kind: 'message',
      from: COLAB,
      thread: DEFAULT_THREAD,
      chain: newId(),
      body,
      recipients,
      ...more,
    });
  }

  /** A notice that wakes nobody, and goes along with the agent's next message. */
  park(agent: string, body: string): void {
    this.assign([], body, { kind: 'notice', recipients: [{ name: agent, parked: true }] });
  }

  #awaitsAnswer({ from: asker, message, replyRequired }: Delivery, answerer: string): boolean {
    // An outside agent does not see the chat, and answering it wakes nobody.
    const isAwaited =
      this.directory.isOutside(asker) ||
      this.directory.remotes.awaitsAnswers(asker) ||
      (replyRequired && asker !== HUMAN);
    return Boolean(isAwaited) && (!replyRequired || this.messages.lastReplyTo(message, answerer) === undefined);
  }

  #relayOf(from: string, body: string, question: Delivery | undefined): Relay {
    const texts = new Map<string, string[]>();
    const unknown = new Set<string>();
    for (const { names, text } of isFlowStep(question) ? [] : relayedParts(body)) {
      for (const name of names) if (!this.directory.lookUp(name)) unknown.add(name);
      for (const name of new Set(names.flatMap((name) => this.directory.lookUp(name) ?? []))) {
        if (name !== from) texts.set(name, [...(texts.get(name) ?? []), text]);
      }
    }
    return { texts, unknown };
  }

  #postSaid(
    said: Pick<Draft, 'from' | 'body' | 'subject' | 'replyTo'> & { thread: string | undefined },
    { texts, unknown }: Relay,
  ): void {
    const { from, thread = DEFAULT_THREAD } = said;
    const recipients = [...texts].map(([name, parts]) => {
      const text = parts.join('\n\n');
      return { name, text, owed: name === HUMAN && /[?？]/.test(text) };
    });
    this.#post({ ...said, kind: 'answer', thread, chain: this.chains.chainOf(from), recipients });
    for (const name of unknown)
      this.notice(`A line from ${from} was not relayed: nobody is called \`@${name}\`.`, thread);
  }

  #refuseUnknownMention(names: string[], original: Message | undefined): void {
    const name = names.find((each) => each !== original?.from && !this.directory.lookUp(each));
    if (name === undefined) return;
    const explanation = this.directory.explainUnknown(name);
    const isSuggested = explanation.endsWith('?');
    throw new ColabError(isSuggested ? explanation : `${explanation} If it is not a mention, put it in backticks.`);
  }

  /** Writing in a flow's thread, to nobody, answers what the flow has asked there. */
  #originalOf(
    { replyTo, thread, to }: ParsedInputOf<'mail.send'>,
    from: string,
    { isLeading }: Address,
  ): Message | undefined {
    const asked =
      from === HUMAN && !to && !isLeading
        ? this.deliveries.owedBy(HUMAN).find((owed) => isFlowStep(owed) && owed.thread === thread)
        : undefined;
    const id = replyTo ?? asked?.message;
    return id === undefined ? undefined : this.messages.get(id);
  }

  /** A reply answers its original. The human also answers an agent's questions by simply writing to it. */
  #settle(from: string, to: string[], thread: string, original: Message | undefined): void {
    const isAnswered = (question: Delivery): boolean =>
      to.includes(question.from) && [question.thread, DEFAULT_THREAD].includes(thread);
    const answered = original
      ? [this.deliveries.find(original.id, from)]
      : from === HUMAN
        ? this.deliveries.owedBy(HUMAN).filter(isAnswered)
        : [];
    for (const delivery of answered) if (delivery) this.deliveries.answer(delivery);
  }

  #post(draft: Draft): string {
    for (const { name } of draft.recipients) {
      if (name !== HUMAN && this.directory.isOutside(name)) this.chains.followForAWhile(name, draft.chain);
    }
    // Only a hosted agent can be woken, so only its mail is ever parked.
    const isHosted = (name: string): boolean => name !== HUMAN && !isRemote(name) && !this.directory.isOutside(name);
    const recipients = draft.recipients.map((each) => ({
      ...each,
      parked: each.parked && isHosted(each.name),
      // Its own hub reminds it.
      owed: each.owed && !isRemote(each.name),
    }));
    const abroad = recipients.map(({ name }) => name).filter(isRemote);
    if (abroad.length === 0) return this.messages.post({ ...draft, recipients });
    return this.store.transaction(() => {
      const id = this.messages.post({ ...draft, recipients });
      this.sendAbroad(id, abroad);
      return id;
    });
  }

  #defaultRecipients(from: string): string[] {
    const last = this.directory.lastRecipients(from);
    if (last.length > 0) return last;
    const [example] = this.directory.lookUp('all')?.filter((name) => name !== from) ?? [];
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
