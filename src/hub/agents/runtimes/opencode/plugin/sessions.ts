import type { HookClient } from './hook-client.ts';
import { Session, type SessionHost } from './session.ts';
import type { BusEvent, PluginInput } from './types.ts';

/** OpenCode's sessions, and the agent's overall state, which follows from theirs. */
export class Sessions implements SessionHost {
  readonly cwd: string;
  readonly #byId = new Map<string, Session>();
  /** The session of each open dialog, by the dialog's id. */
  readonly #sessionByDialog = new Map<string, string>();
  readonly #lookUps = new Map<string, Promise<Session>>();

  constructor(
    private readonly opencode: PluginInput,
    readonly hub: HookClient,
    readonly folder: string,
  ) {
    this.cwd = opencode.directory;
  }

  find(id: string): Promise<Session> {
    const session = this.#lookUps.get(id) ?? this.#lookUp(id);
    this.#lookUps.set(id, session);
    return session;
  }

  onEvent(event: BusEvent): void {
    const { sessionID, id = '', requestID = '', info, part } = event.properties;
    const session = sessionID ?? info?.sessionID ?? part?.sessionID ?? '';
    const known = this.#byId.get(session);
    if (known) known.onEvent(event);
    // A fork copies old messages, which must not count, so only a session that runs is followed.
    else if (event.type === 'session.status' || this.#lookUps.has(session))
      this.find(session).then((found) => found.onEvent(event));
    if (!/^(permission|question)\./.test(event.type)) return;
    if (event.type.endsWith('.asked')) this.#sessionByDialog.set(id, session);
    else this.#sessionByDialog.delete(requestID);
    this.reportStatus();
  }

  onSessionStopped(session: string): void {
    for (const [id, owner] of this.#sessionByDialog) if (owner === session) this.#sessionByDialog.delete(id);
    this.reportStatus();
  }

  reportStatus(): void {
    // The conversation takes prompts while its background subagents work.
    const isBusy = [...this.#byId.values()].some((session) => session.isBusy && !session.isSubagent);
    const busy = isBusy ? 'working' : 'idle';
    this.hub.report({ hook_event_name: 'Status', status: this.#sessionByDialog.size > 0 ? 'blocked' : busy });
  }

  async #lookUp(id: string): Promise<Session> {
    const found = await this.opencode.client.session.get({ path: { id } }).catch(() => undefined);
    const { parentID, title = '' } = found?.data ?? {};
    const session = new Session(this, id, parentID ? (await this.find(parentID)).rootId : id, title);
    this.#byId.set(id, session);
    return session;
  }
}
