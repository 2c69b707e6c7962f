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
  /** By the prompt that brought them, or by the turn if it had none. */
  readonly #taken = new WeakMap<Prompt | Turn, Delivery[]>();
  /** The mail that went along with a turn's prompt, as its context. */
  readonly #alongside = new WeakMap<Turn, Delivery[]>();
  /** The prompt of a turn that the human typed in the pane. */
  readonly #typed = new WeakMap<Turn, string>();
  readonly #humanInputs = new WeakMap<HostedAgent, number>();
  readonly #setAside = new WeakMap<HostedAgent, string[]>();

  constructor(private readonly services: Services) {}

  /** The messages that the agent is working on. */
  deliveriesOfAgent(agent: HostedAgent): Delivery[] {
    return agent.work.turns.flatMap((turn) => this.deliveriesOfTurn(turn));
  }

  deliveriesOfTurn(turn: Turn): Delivery[] {
    const all = [turn, ...turn.prompts].flatMap((part) => this.#taken.get(part) ?? []);
    return [...new Map(all.map((delivery) => [delivery.message, delivery])).values()];
  }

  noteContextMail(turn: Turn, deliveries: Delivery[]): void {
    this.#alongside.set(turn, [...(this.#alongside.get(turn) ?? []), ...deliveries]);
  }

  /** What keeps the model from taking up, with its new prompt, a message that an error cut off. It is said once. */
  takeCutOffWarning(agent: HostedAgent): string | undefined {
    const messages = this.#setAside.get(agent) ?? [];
    this.#setAside.delete(agent);
    if (messages.length === 0) return undefined;
    return `An error cut off your work on message ${messages.join(' and ')}. Do not go on with that unless it is sent to you again.`;
  }

  /** If a message that an error cut off has been cancelled or handed to another agent, the CLI must not try it again. */
  dismissIfWithdrawn(name: string, message: string): void {
    const { store, roster, deliveries } = this.services;
    const agent = roster.find(name);
    const delivery = agent && cutOffMessages(store, agent).includes(message) && deliveries.find(message, name);
    if (delivery && deliveries.stageOf(delivery) === 'cancelled') agent.work.dismissSubagentsOfFailedTurn();
  }

  confirmPrompt(agent: HostedAgent, turn: Turn, prompt: Prompt | undefined): void {
    const { store, deliveries, chains, outages, halt } = this.services;
    const named = messageIdsIn(prompt?.text ?? '');
    const cutOff = cutOffMessages(store, agent);
    // A prompt with no mail, be it the CLI's own or the human's "continue", sets the model to work on these again.
    const resumed = cutOff.filter(
      (message) => named.length === 0 && outages.willRetry({ message, recipient: agent.name }),
    );
    const taken = store.transaction(() => {
      noteCutOff(store, agent, []);
      outages.noteRetrying(agent.name);
      return [...named, ...resumed]
        .flatMap((id) => deliveries.find(id, agent.name) ?? [])
        .filter((delivery) => deliveries.move(delivery, 'delivered'));
    });
    this.#taken.set(prompt ?? turn, taken);
    this.#setAside.set(
      agent,
      cutOff.filter((id) => !taken.some(({ message }) => message === id)),
    );
    if (prompt && taken.length > 0) prompt.hasMail = true;
    // It was already being typed when the halt came.
    if (taken.length > 0 && halt.current) agent.interrupt();
    const { humanInputCount: humanInputs } = agent.keyboard;
    const wasTyped = !prompt?.continues && humanInputs !== (this.#humanInputs.get(agent) ?? 0);
    // A prompt that nobody typed, such as the end of a background task, stays in its chain.
    if (taken[0] || wasTyped || !this.#humanInputs.has(agent)) chains.join(agent.name, taken[0]?.chain);
    if (prompt && wasTyped && taken.length === 0) this.#typed.set(turn, prompt.text);
    this.#humanInputs.set(agent, humanInputs);
  }

  postRemark(agent: HostedAgent, turn: Turn, text: string): void {
    this.services.outages.end(agent.name);
    this.services.answers.postRemark(agent.name, text.trim(), this.#questionOf(turn));
  }

  settleTurn(agent: HostedAgent, turn: Turn, outcome: TurnOutcome): void {
    const { store, deliveries, outages } = this.services;
    const taken = this.deliveriesOfTurn(turn);
    const problem = whyNoAnswer(outcome);
    const reason = problem && excerpt(problem, MAX_REASON_LENGTH);
    agent.lastActivity = reason ?? null;
    store.transaction(() => {
      if (outcome.kind === 'answered') this.postAnswer(agent, turn, outcome.text);
      else if (outcome.kind === 'failed') this.#fail(agent, turn, outcome.failure, reason ?? '');
      else for (const delivery of taken) deliveries.move(delivery, reason ? 'delivered' : 'answered', reason);
      const isOver = outcome.kind === 'failed' ? !isOutage(outcome.failure) : outcome.kind !== 'exited';
      if (isOver && !outages.holdsQueueOf(agent.name)) outages.end(agent.name, taken);
    });
    // A CLI that is interrupted early puts the prompt back in its input box.
    if (problem && taken.length > 0)
      agent.turnEvents.allEmitted.then(() => clearTypedText(agent, this.#humanInputs.get(agent) ?? 0)).catch(logFault);
  }

  postAnswer(agent: HostedAgent, turn: Turn, text: string): void {
    const { store, deliveries, answers } = this.services;
    store.transaction(() => {
      const [taken, question] = [this.deliveriesOfTurn(turn), this.#questionOf(turn)];
      for (const delivery of taken) deliveries.move(delivery, 'answered');
      answers.postAnswer(agent.name, text.trim(), question, this.#typed.get(turn));
      // One answer can close several messages, and each sender looks for it in their own thread.
      for (const other of taken.filter(({ from, thread }) => from !== question?.from || thread !== question.thread))
        answers.postCopyOfAnswer(agent.name, text.trim(), other);
    });
  }

  #fail(agent: HostedAgent, turn: Turn, failure: ProviderFailure | undefined, reason: string): void {
    const { store, deliveries, outages } = this.services;
    const failed = this.deliveriesOfTurn(turn).filter((delivery) =>
      deliveries.undoDelivered(delivery, 'failed', reason),
    );
    const messages = failed.map(({ message }) => message);
    // If all that was dropped is a request to go on, the message before it is still there.
    if (!failure?.promptDropped || turn.prompts.some(({ continues }) => continues)) noteCutOff(store, agent, messages);
    if (failure?.promptDropped)
      for (const delivery of this.#alongside.get(turn) ?? []) deliveries.undoDelivered(delivery, 'parked');
    if (isOutage(failure)) outages.begin(agent.name, failure, messages);
  }

  /** The message that the turn's answer replies to. A flow knows its step's answer only by that. */
  #questionOf(turn: Turn): Delivery | undefined {
    const taken = this.deliveriesOfTurn(turn);
    return taken.find(isFlowStep) ?? taken.at(-1);
  }
}

function isOutage(failure: ProviderFailure | undefined): failure is ProviderFailure {
  return failure !== undefined && failure.cause !== 'request';
}
