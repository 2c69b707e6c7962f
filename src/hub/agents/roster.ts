import { EventEmitter } from 'node:events';
import { dirname } from 'node:path';
import pLimit from 'p-limit';
import type { Origin } from '../../api/operations/define.ts';
import { ColabError } from '../../lib/errors.ts';
import { logFault } from '../../lib/system/log.ts';
import type { Size } from '../../lib/terminal-emulator.ts';
import { didYouMean } from '../../lib/text/suggest.ts';
import { Pane } from '../../panes/pane.ts';
import { Recording } from '../../panes/recording.ts';
import { answerQueries } from '../../panes/terminal-queries.ts';
import { trimRecordings } from '../../panes/trim-recordings.ts';
import type { Store } from '../store/store.ts';
import { HostedAgent } from './hosted-agent.ts';
import { recordingFile, recordLaunch } from './launch/history.ts';
import { prepareLaunch } from './launch/prepare-launch.ts';
import type { EarlierConversation } from './runtimes/launch-plan.ts';
import type { AgentSpec } from './spec.ts';
import type { AgentEvents, EmitAgentEvent } from './work/turn-events.ts';

const DEFAULT_PANE_SIZE: Size = { width: 120, height: 40 };
const MAX_AGENTS = 50;

interface RosterEvents extends AgentEvents {
  started: [agent: HostedAgent, conversation: EarlierConversation | undefined];
  removed: [name: string];
}

/** The agents that this hub hosts. An agent that has exited stays listed until it is restarted or removed. */
export class Roster extends EventEmitter<RosterEvents> {
  readonly #agents = new Map<string, HostedAgent>();
  readonly #lastAnnounced = new WeakMap<HostedAgent, string>();
  /** Runs changes to the roster one at a time, so that two cannot take the same name. */
  readonly inOrder = pLimit(1);
  #isClosed = false;

  // Agents emit from timers and the emulator, where a listener's exception would end the hub and every agent.
  readonly #emitAgentEvent: EmitAgentEvent = (name, ...args) => {
    try {
      if (name === 'changed') this.#announceIfChanged(args[0]);
      else (this as EventEmitter).emit(name, ...args);
    } catch (error) {
      logFault(error);
    }
  };

  constructor(
    private readonly root: string,
    private readonly store: Store,
    /** Returns the project's part of the briefing for a new launch. */
    private readonly projectBriefing: (launch: string, spec: AgentSpec) => string,
  ) {
    super();
    this.setMaxListeners(0);
  }

  get isClosing(): boolean {
    return this.#isClosed;
  }

  all(): HostedAgent[] {
    return [...this.#agents.values()];
  }

  find(name: string): HostedAgent | undefined {
    return this.#agents.get(name);
  }

  get(name: string): HostedAgent {
    const agent = this.find(name);
    if (agent) return agent;
    const names = [...this.#agents.keys()];
    const help = names.length === 0 ? ' None is running.' : ` The agents are ${names.join(', ')}.`;
    throw new ColabError(`No agent is called "${name}".${didYouMean(name, names) || help}`);
  }

  async start(spec: AgentSpec, origin: Origin, conversation?: EarlierConversation): Promise<HostedAgent> {
    const previous = this.find(spec.name);
    if (previous && previous.state !== 'exited') {
      throw new ColabError(`${spec.name} is already running. Choose another name, or restart it.`);
    }
    if (!previous && this.#agents.size >= MAX_AGENTS) {
      throw new ColabError(`A hub hosts at most ${MAX_AGENTS} agents. Remove one first.`);
    }
    const launch = await prepareLaunch({
      root: this.root,
      spec,
      origin,
      conversation,
      projectBriefing: (id) => this.projectBriefing(id, spec),
    });
    if (this.#isClosed) throw new ColabError('The hub is stopping.');
    recordLaunch(this.store, launch.id, spec);
    const recording = new Recording(recordingFile(this.root, launch.id));
    trimRecordings(
      dirname(recordingFile(this.root, launch.id)),
      this.all().flatMap((each) => (each.pane.running ? each.launch.id : [])),
    );
    const pane = new Pane(launch.program, previous?.pane.size ?? DEFAULT_PANE_SIZE, recording);
    answerQueries(pane.terminal, () => this.store.recall('colors'));
    const agent = new HostedAgent(spec, origin, launch, pane, this.#emitAgentEvent);
    this.#agents.set(spec.name, agent);
    this.emit('started', agent, conversation);
    agent.reportChange();
    return agent;
  }

  /** Stops the agent of that name, if one runs, and starts `spec` in its place. */
  async replace(spec: AgentSpec, origin: Origin, conversation?: EarlierConversation): Promise<HostedAgent> {
    await this.find(spec.name)?.stop();
    return this.start(spec, origin, conversation);
  }

  async remove(name: string): Promise<void> {
    await this.get(name).stop();
    this.#agents.delete(name);
    this.store.emit('agent.removed', { agent: name });
    this.emit('removed', name);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([this.inOrder(() => {}), ...this.all().map((agent) => agent.stop())]);
  }

  #announceIfChanged(agent: HostedAgent): void {
    agent.updateMonitoring();
    const { name, state, guarded, activity, subagents, jobs, outage } = agent.describe();
    const { acceptsPrompt, work } = agent;
    const summary = JSON.stringify([
      state,
      guarded,
      activity,
      subagents,
      jobs,
      outage,
      acceptsPrompt,
      !work.turnNeedingFollowUp,
      !work.retriedFailure,
    ]);
    if (this.find(name) !== agent || summary === this.#lastAnnounced.get(agent)) return;
    const isNewState = !this.#lastAnnounced.get(agent)?.startsWith(`["${state}"`);
    this.#lastAnnounced.set(agent, summary);
    this.store.emitUnstored('agent.changed', { agent: name, state, guarded, activity });
    if (isNewState && state !== 'starting') this.store.emit(`agent.${state}`, { agent: name });
    this.emit('changed', agent);
  }
}
