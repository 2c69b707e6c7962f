import { describeFlowReport } from '../../../api/describe/flow-report.ts';
import type { ParsedInputOf } from '../../../api/operations/index.ts';
import type { Need } from '../../../api/records/hub.ts';
import { COLAB } from '../../../api/records/mail.ts';
import type { FlowRun } from '../../../api/records/teamwork.ts';
import { ColabError } from '../../../lib/errors.ts';
import { logFault } from '../../../lib/system/log.ts';
import { codeSpanIfNeeded } from '../../../lib/text/markdown-inline.ts';
import { fencedCodeBlock } from '../../../lib/text/phrases.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Turn } from '../../agents/work/turn.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import type { DeliveryTracker } from '../../mail/delivery/delivery-tracker.ts';
import type { Deliveries } from '../../mail/messages/deliveries.ts';
import type { Store } from '../../store/store.ts';
import { type RunningCheck, startCheck } from './checks.ts';
import { type NewRunServices, newRun } from './new-run.ts';
import { reportOf } from './report.ts';
import { afterStep, currentStep, type Run, type StepMessage, summaryOf } from './run.ts';
import { RunTable } from './run-table.ts';
import type { StepServices } from './step-messages.ts';
import { advanceMessageStep, advanceWaitForStep, progressOf, resendUnanswered, retryStep } from './steps.ts';

interface Services extends StepServices, NewRunServices {
  store: Store;
  deliveries: Deliveries;
  deliveryTracker: DeliveryTracker;
  halt: HaltSwitch;
}

/**
 * Runs flows. Each new state of a run is worked out from the store, and saved in one transaction with the messages that
 * it sends, so a restart loses nothing.
 */
export class Flows {
  readonly #table: RunTable;
  readonly #running = new Map<string, Run>();
  readonly #checks = new Map<string, RunningCheck>();
  #isClosed = false;

  constructor(private readonly services: Services) {
    this.#table = new RunTable(services.store);
    for (const run of this.#table.list(true, Number.MAX_SAFE_INTEGER)) this.#running.set(run.id, run);
  }

  /** Takes each running flow as far as the store now allows. */
  advanceAll(): void {
    for (const id of [...this.#running.keys()]) this.#advance(id);
  }

  /** Resends an agent's unanswered steps after its restart, since they were lost with its earlier launch. */
  resendStepsTo(name: string): void {
    for (const run of [...this.#running.values()])
      this.#applyChange(run, () => resendUnanswered(run, this.services, name));
  }

  async start(request: ParsedInputOf<'flows.start'>): Promise<FlowRun> {
    const { store, mailer } = this.services;
    const run = await newRun(request, this.services);
    const isRepeat = ({ flow, watched }: Run): boolean => flow.name === run.flow.name && watched === run.watched;
    if (run.watched && [...this.#running.values()].some(isRepeat))
      throw new ColabError(`/${run.flow.name} already follows ${run.watched}.`);
    store.transaction(() => {
      this.#table.save(run);
      const roles = Object.entries(run.cast).map(([role, agent]) => `${role}: ${agent}`);
      mailer.postNotice(
        `/${run.flow.name} started${roles.length > 0 ? ` (${roles.join(', ')})` : ''}: ${run.task}`,
        run.thread,
      );
      store.emit('flow.started', { flow: run.id, name: run.flow.name });
    });
    this.#running.set(run.id, run);
    this.#advance(run.id);
    return this.get(run.id);
  }

  get(idStart: string): FlowRun {
    return summaryOf(this.#table.get(idStart));
  }

  list({ running, limit }: ParsedInputOf<'flows.list'>): FlowRun[] {
    return this.#table.list(running, limit).map(summaryOf);
  }

  isAnyRunning(): boolean {
    return this.#running.size > 0;
  }

  retry(idStart: string | undefined): FlowRun {
    const run = this.#findRunning(idStart);
    this.#applyChange(run, () => retryStep(run, this.services));
    this.#advance(run.id);
    return this.get(run.id);
  }

  cancel(idStart: string | undefined): FlowRun {
    const { roster, deliveryTracker } = this.services;
    const run = this.#findRunning(idStart);
    this.#applyChange(run, () => ({
      ...run,
      status: 'cancelled',
      stalled: null,
      outcome: `It was at ${run.progress}.`,
    }));
    for (const agent of roster.all())
      if (deliveryTracker.deliveriesOfAgent(agent).some(({ thread }) => thread === run.thread)) agent.interrupt();
    return this.get(run.id);
  }

  /** The id of the flow for which this turn does a step. */
  flowOf(turn: Turn | undefined): string | null {
    const threads = turn ? this.services.deliveryTracker.deliveriesOfTurn(turn).map(({ thread }) => thread) : [];
    return [...this.#running.values()].find(({ thread }) => threads.includes(thread))?.id ?? null;
  }

  /** If the agent is doing a step of a flow, the agents who did that flow's earlier steps. */
  agentsOfEarlierSteps(agent: HostedAgent): string[] {
    const { results = [], asks = [] } = this.#running.get(this.flowOf(agent.work.turns[0]) ?? '') ?? {};
    return results.map(({ by }) => by).filter((name) => !asks.some((ask) => ask.agent === name));
  }

  needs(): Need[] {
    return [...this.#running.values()].flatMap(({ id, flow, stalled }) =>
      stalled ? { kind: 'flow' as const, id, agent: COLAB, text: `/${flow.name} has stalled (${stalled})` } : [],
    );
  }

  /** Stops advancing the flows, so that none stalls because the hub is stopping its agents. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#checks.keys()].map((id) => this.#stopCheck(id)));
  }

  #findRunning(idStart: string = ''): Run {
    const matches = [...this.#running.values()].filter(
      ({ id, flow, thread }) => id.startsWith(idStart) || [flow.name, thread].includes(idStart),
    );
    const [run, other] = matches;
    if (run && !other) return run;
    throw new ColabError(
      run ? `Say which: ${matches.map(({ thread }) => thread).join(', ')}.` : 'No such flow is running.',
    );
  }

  #advance(id: string): void {
    try {
      for (let run = this.#running.get(id); run && !this.#isClosed; run = this.#running.get(id)) {
        const present = run;
        if (!this.#applyChange(present, () => this.#nextState(present))) return;
      }
    } catch (error) {
      logFault(error);
    }
  }

  #nextState(run: Run): Run {
    const { run: command, wait_for } = currentStep(run);
    if (wait_for) return advanceWaitForStep(run, this.services);
    if (command === undefined) return advanceMessageStep(run, this.services);
    if (this.services.halt.current) void this.#stopCheck(run.id);
    else if (!this.#checks.has(run.id)) this.#startCheck(run, command);
    return { ...run, progress: progressOf(run, this.services.halt.current ? 'halted' : command) };
  }

  #startCheck({ id, tree, thread, flow, at }: Run, command: string): void {
    const check = startCheck(command, { root: this.services.root, tree }, flow.steps[at]?.timeout_minutes);
    this.#checks.set(id, check);
    void check.result.then(({ passed, ending, text }) => {
      const run = this.#running.get(id);
      if (!run || this.#checks.get(id) !== check) return;
      this.#checks.delete(id);
      this.#applyChange(run, () => {
        const [verdict = '', ...output] = text.split('\n');
        this.services.mailer.postNotice(
          passed || output.length === 0 ? verdict : `${verdict}\n${fencedCodeBlock(output.join('\n'))}`,
          thread,
        );
        const step = currentStep(run).id;
        const checks = [...run.checks.filter((other) => other.step !== step), { step, command, passed, ending }];
        return afterStep({ ...run, checks }, [{ step, by: COLAB, text, diffs: [] }], passed);
      });
      this.#advance(id);
    });
  }

  async #stopCheck(id: string): Promise<void> {
    const check = this.#checks.get(id);
    this.#checks.delete(id);
    await check?.stop();
  }

  /**
   * Saves the run that `change` returns, in one transaction with the messages that it sent. Returns whether the run
   * changed.
   */
  #applyChange(before: Run, change: () => Run): boolean {
    const { store, diffs } = this.services;
    try {
      return store.transaction(() => {
        const changed = change();
        if (JSON.stringify(changed) === JSON.stringify(before)) return false;
        const run = changed.status === 'running' ? changed : { ...changed, report: reportOf(changed, diffs) };
        this.#table.save(run);
        this.#withdrawMessages(unansweredMessages(before).filter((ask) => !unansweredMessages(run).includes(ask)));
        this.#reportChange(before, run);
        // `#running` is updated before the commit, since the events that the commit releases call `advanceAll`.
        if (run.status === 'running') this.#running.set(run.id, run);
        else this.#running.delete(run.id);
        return true;
      });
    } catch (error) {
      this.#running.set(before.id, before);
      throw error;
    }
  }

  #withdrawMessages(asks: StepMessage[]): void {
    const { deliveries } = this.services;
    for (const { message, agent } of asks) {
      const delivery = deliveries.find(message, agent);
      if (delivery) deliveries.withdraw(delivery);
    }
  }

  #reportChange(before: Run, run: Run): void {
    const { store, mailer, root } = this.services;
    const { id, status, progress, stalled, question, outcome, report, thread } = run;
    const { name } = run.flow;
    if (status === 'running') {
      // If the human has been asked a question, that message has already explained the stall.
      if (stalled && !question && stalled !== before.stalled)
        mailer.postNotice(`/${name} has stalled. ${stalled}. \`/flow retry\` asks again.`, thread);
      if (progress !== before.progress || stalled !== before.stalled)
        store.emit('flow.changed', { flow: id, name, progress });
      return;
    }
    void this.#stopCheck(id);
    const ending =
      status === 'done'
        ? `/${name} is done${before.tree === root ? '' : `, in ${before.tree}`}.`
        : `/${name} ${status === 'failed' ? 'failed' : 'was cancelled'}. ${outcome?.split('\n', 1)[0]}`;
    mailer.postNotice(
      [ending, ...(report ? describeFlowReport(report, root, codeSpanIfNeeded) : [])].join(' '),
      thread,
    );
    store.emit('flow.ended', { flow: id, name, status, outcome: outcome?.slice(0, 2000) ?? '' });
  }
}

function unansweredMessages({ status, asks, question }: Run): StepMessage[] {
  if (status !== 'running') return [];
  return question ? [...asks, question] : asks;
}
