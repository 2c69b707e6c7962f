import { isFlowStep } from '../../../api/message-origins.ts';
import { logFault } from '../../../lib/system/log.ts';
import { excerpt } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import type { Prompt, ProviderFailure } from '../../agents/runtimes/work-events.ts';
import { type Turn, type TurnOutcome, whyNoAnswer } from '../../agents/work/turn.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import type { Store } from '../../store/store.ts';
import type { Chains } from '../messages/chains.ts';
import type { Deliveries, Delivery } from '../messages/deliveries.ts';
import type { Answers } from '../routing/answers.ts';
import { cutOffMessages, noteCutOff } from './cut-off-messages.ts';
import { messageIdsIn } from './envelope.ts';
import type { Outages } from './outages.ts';
import { clearTypedText } from './type-and-submit.ts';

const MAX_REASON_LENGTH = 240;

interface Services {
  store: Store;
  roster: Roster;
  deliveries: Deliveries;
  chains: Chains;
  answers: Answers;
  outages: Outages;
  halt: HaltSwitch;
}

/** Follows each message from the prompt hook that confirms it to the end of its turn. */
export class DeliveryTracker {
  /** The confirmed deliveries, by the prompt that brought them, or by the turn if it had no prompt. */
  readonly #deliveriesByPrompt = new WeakMap<Prompt | Turn, Delivery[]>();
  /** The parked mail that a prompt hook added to a turn's context. */
  readonly #contextMail = new WeakMap<Turn, Delivery[]>();
  /** The text of each turn's prompt, if the human typed it in the pane. */
  readonly #humanPrompts = new WeakMap<Turn, string>();
  /** How many inputs the human had made in each agent's pane at its latest prompt. */
  readonly #humanInputCounts = new WeakMap<HostedAgent, number>();
  /** The ids of the cut-off messages that the agent's latest prompt did not bring back. */
  readonly #messagesNotToResume = new WeakMap<HostedAgent, string[]>();

  constructor(private readonly services: Services) {}

  /** The messages that the agent is working on. */
  deliveriesOfAgent(agent: HostedAgent): Delivery[] {
    return agent.work.turns.flatMap((turn) => this.deliveriesOfTurn(turn));
  }

  deliveriesOfTurn(turn: Turn): Delivery[] {
    const all = [turn, ...turn.prompts].flatMap((part) => this.#deliveriesByPrompt.get(part) ?? []);
    return [...new Map(all.map((delivery) => [delivery.message, delivery])).values()];
  }

  noteContextMail(turn: Turn, deliveries: Delivery[]): void {
    this.#contextMail.set(turn, [...(this.#contextMail.get(turn) ?? []), ...deliveries]);
  }

  /** A warning that keeps the model from resuming a cut-off message along with its new prompt. It is returned once. */
  takeCutOffWarning(agent: HostedAgent): string | undefined {
    const messages = this.#messagesNotToResume.get(agent) ?? [];
    this.#messagesNotToResume.delete(agent);
    if (messages.length === 0) return undefined;
    return `An error cut off your work on message ${messages.join(' and ')}. Do not go on with that unless it is sent to you again.`;
  }

  /** Keeps the CLI from resuming a cut-off message that has since been cancelled or handed to another agent. */
  dismissIfWithdrawn(name: string, message: string): void {
    const { store, roster, deliveries } = this.services;
    const agent = roster.find(name);
    const delivery = agent && cutOffMessages(store, agent).includes(message) && deliveries.find(message, name);
    if (delivery && deliveries.stageOf(delivery) === 'cancelled') agent.work.dismissSubagentsOfFailedTurn();
  }

  /** Marks the messages in a prompt as delivered, and puts the agent in their chain. */
  confirmPrompt(agent: HostedAgent, turn: Turn, prompt: Prompt | undefined): void {
    const { store, deliveries, chains, outages, halt } = this.services;
    const idsInPrompt = messageIdsIn(prompt?.text ?? '');
    const cutOff = cutOffMessages(store, agent);
    // A prompt with no mail (the CLI's own, or the human's "continue") makes the model resume the cut-off messages.
    const resumed = cutOff.filter(
      (message) => idsInPrompt.length === 0 && outages.willRetry({ message, recipient: agent.name }),
    );
    const confirmed = store.transaction(() => {
      noteCutOff(store, agent, []);
      outages.noteRetrying(agent.name);
      return [...idsInPrompt, ...resumed]
        .flatMap((id) => deliveries.find(id, agent.name) ?? [])
        .filter((delivery) => deliveries.move(delivery, 'delivered'));
    });
    this.#deliveriesByPrompt.set(prompt ?? turn, confirmed);
    this.#messagesNotToResume.set(
      agent,
      cutOff.filter((id) => !confirmed.some(({ message }) => message === id)),
    );
    if (prompt && confirmed.length > 0) prompt.hasMail = true;
    // The message was already being typed when the halt came.
    if (confirmed.length > 0 && halt.current) agent.interrupt();
    const { humanInputCount } = agent.keyboard;
    const isTypedByHuman = !prompt?.continues && humanInputCount !== (this.#humanInputCounts.get(agent) ?? 0);
    // A prompt that nobody typed, such as the end of a background task, stays in its chain.
    if (confirmed[0] || isTypedByHuman || !this.#humanInputCounts.has(agent))
      chains.join(agent.name, confirmed[0]?.chain);
    if (prompt && isTypedByHuman && confirmed.length === 0) this.#humanPrompts.set(turn, prompt.text);
    this.#humanInputCounts.set(agent, humanInputCount);
  }

  postRemark(agent: HostedAgent, turn: Turn, text: string): void {
    this.services.outages.end(agent.name);
    this.services.answers.postRemark(agent.name, text.trim(), this.#deliveryAnsweredBy(turn));
  }

  /** Moves the messages of a turn that has ended to `answered` or `failed`, and starts or ends the agent's outage. */
  settleTurn(agent: HostedAgent, turn: Turn, outcome: TurnOutcome): void {
    const { store, deliveries, outages } = this.services;
    const confirmed = this.deliveriesOfTurn(turn);
    const problem = whyNoAnswer(outcome);
    const reason = problem && excerpt(problem, MAX_REASON_LENGTH);
    agent.lastActivity = reason ?? null;
    store.transaction(() => {
      if (outcome.kind === 'answered') this.postAnswer(agent, turn, outcome.text);
      else if (outcome.kind === 'failed') this.#settleFailedTurn(agent, turn, outcome.failure, reason ?? '');
      else for (const delivery of confirmed) deliveries.move(delivery, reason ? 'delivered' : 'answered', reason);
      const isOutageOver = outcome.kind === 'failed' ? !isOutage(outcome.failure) : outcome.kind !== 'exited';
      if (isOutageOver && !outages.holdsQueueOf(agent.name)) outages.end(agent.name, confirmed);
    });
    // A CLI that is interrupted early puts the prompt back in its input box.
    if (problem && confirmed.length > 0)
      agent.turnEvents.allEmitted
        .then(() => clearTypedText(agent, this.#humanInputCounts.get(agent) ?? 0))
        .catch(logFault);
  }

  postAnswer(agent: HostedAgent, turn: Turn, text: string): void {
    const { store, deliveries, answers } = this.services;
    store.transaction(() => {
      const [confirmed, question] = [this.deliveriesOfTurn(turn), this.#deliveryAnsweredBy(turn)];
      for (const delivery of confirmed) deliveries.move(delivery, 'answered');
      answers.postAnswer(agent.name, text.trim(), question, this.#humanPrompts.get(turn));
      // One answer can close several messages, and each sender looks for it in their own thread.
      for (const other of confirmed.filter(({ from, thread }) => from !== question?.from || thread !== question.thread))
        answers.postCopyOfAnswer(agent.name, text.trim(), other);
    });
  }

  #settleFailedTurn(agent: HostedAgent, turn: Turn, failure: ProviderFailure | undefined, reason: string): void {
    const { store, deliveries, outages } = this.services;
    const failed = this.deliveriesOfTurn(turn).filter((delivery) =>
      deliveries.undoDelivered(delivery, 'failed', reason),
    );
    const messages = failed.map(({ message }) => message);
    // If the CLI dropped only a request to resume, the original message is still in the conversation.
    if (!failure?.promptDropped || turn.prompts.some(({ continues }) => continues)) noteCutOff(store, agent, messages);
    if (failure?.promptDropped)
      for (const delivery of this.#contextMail.get(turn) ?? []) deliveries.undoDelivered(delivery, 'parked');
    if (isOutage(failure)) outages.begin(agent.name, failure, messages);
  }

  /** A flow's step comes first, because a flow recognizes a step's answer only by the message that it replies to. */
  #deliveryAnsweredBy(turn: Turn): Delivery | undefined {
    const confirmed = this.deliveriesOfTurn(turn);
    return confirmed.find(isFlowStep) ?? confirmed.at(-1);
  }
}

function isOutage(failure: ProviderFailure | undefined): failure is ProviderFailure {
  return failure !== undefined && failure.cause !== 'request';
}
