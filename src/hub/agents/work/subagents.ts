import type { BackgroundTask, SubagentSpawn } from '../runtimes/work-events.ts';
import type { Turn } from './turn.ts';

const DEFAULT_DESCRIPTION = 'a subagent';

export interface Subagent {
  /** Undefined between the call that starts the subagent and its first hook. */
  id: string | undefined;
  description: string;
  /** See `SubagentSpawn`. */
  inline: boolean;
  startedAt: number;
  /** The turn that started the subagent, if any did. */
  turn: Turn | undefined;
  /** False for a subagent that the CLI runs for its own purposes, which is known only by its calls. */
  reportsToParent: boolean;
  /** Whether the subagent has been told to stop. No CLI has a key for that, so its further calls are denied. */
  dismissed: boolean;
}

export class Subagents {
  #running: Subagent[] = [];

  get all(): readonly Subagent[] {
    return this.#running;
  }

  find(id: string): Subagent | undefined {
    return this.#running.find((subagent) => subagent.id === id);
  }

  startedBy(turn: Turn): Subagent[] {
    return this.#running.filter((subagent) => subagent.turn === turn);
  }

  /** A subagent counts from the call that starts it, since the parent may answer before the subagent's first hook. */
  addExpected({ description, inline = false }: SubagentSpawn, turn: Turn | undefined): Subagent {
    const subagent = {
      id: undefined,
      description,
      inline,
      startedAt: Date.now(),
      turn,
      reportsToParent: true,
      dismissed: false,
    };
    this.#running.push(subagent);
    return subagent;
  }

  noteStarted(id: string, description: string | undefined, turn: Turn | undefined): void {
    const subagent =
      this.find(id) ?? this.#firstWithoutId ?? this.addExpected({ description: DEFAULT_DESCRIPTION }, turn);
    subagent.id = id;
    subagent.description = description || subagent.description;
  }

  /** Any hook from a subagent shows that it runs, whether or not its start was reported. */
  noteHookFrom(id: string, turn: Turn | undefined): void {
    const isKnown = this.find(id) ?? this.#firstWithoutId;
    if (!isKnown)
      Object.assign(this.addExpected({ description: DEFAULT_DESCRIPTION }, turn), { id, reportsToParent: false });
    else this.noteStarted(id, undefined, turn);
  }

  /** Takes the CLI's list as the truth about which subagents are running. */
  reconcile(listed: BackgroundTask[], turn: Turn | undefined): void {
    for (const { id, description } of listed) this.noteStarted(id, description, turn);
    this.remove(({ id }) => !listed.some((task) => task.id === id));
  }

  remove(matches: (subagent: Subagent) => boolean): Subagent[] {
    const removed = this.#running.filter(matches);
    this.#running = this.#running.filter((subagent) => !removed.includes(subagent));
    return removed;
  }

  get #firstWithoutId(): Subagent | undefined {
    return this.#running.find(({ id, inline }) => id === undefined && !inline);
  }
}
