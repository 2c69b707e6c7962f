import { messageOf } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import type { Mailer } from '../../mail/routing/mailer.ts';
import type { Sessions } from './sessions.ts';

const FIRST_PAUSE_MS = 1000;
const MAX_RESTARTS_IN_A_ROW = 5;
/** A launch that lasted this long starts the count again. */
const STABLE_LAUNCH_MS = 120_000;

interface Services {
  roster: Roster;
  sessions: Sessions;
  mailer: Mailer;
  halt: HaltSwitch;
  settings: LiveSettings;
}

/**
 * Posts a notice when an agent crashes. With `auto_restart`, also starts the agent again in its conversation, after a
 * pause that doubles with each crash.
 */
export class CrashRestarts {
  readonly #restartsInARow = new Map<string, number>();

  constructor(private readonly services: Services) {}

  watch(agent: HostedAgent): void {
    const startedAt = performance.now();
    void agent.whenExited.then(() => {
      if (agent.hasCrashed && !this.services.roster.isClosing) this.#afterCrash(agent, performance.now() - startedAt);
    });
  }

  #afterCrash(agent: HostedAgent, lastedMs: number): void {
    const { mailer, settings } = this.services;
    const { name } = agent;
    const { agents, autoRestart } = settings.current;
    const earlierRestarts = lastedMs < STABLE_LAUNCH_MS ? (this.#restartsInARow.get(name) ?? 0) : 0;
    const willRestart =
      (agents.find((each) => each.name === name)?.auto_restart ?? autoRestart) &&
      earlierRestarts < MAX_RESTARTS_IN_A_ROW;
    const pause = FIRST_PAUSE_MS * 2 ** earlierRestarts;
    this.#restartsInARow.set(name, willRestart ? earlierRestarts + 1 : 0);
    const next = willRestart ? `It restarts in ${pause / 1000} s.` : `\`/restart ${name}\` starts it again.`;
    if (agent.runtime || willRestart)
      mailer.postNotice(`${name} crashed (${agent.describe().activity}); its mail is kept. ${next}`);
    if (willRestart)
      setTimeout(() => this.#restart(agent).catch((error) => mailer.postNotice(messageOf(error))), pause).unref();
  }

  #restart(agent: HostedAgent): Promise<unknown> {
    const { roster, sessions, halt } = this.services;
    const id = sessions.conversationOf(agent);
    return roster.inOrder(async () => {
      const isWanted = roster.find(agent.name) === agent && !roster.isClosing && !halt.current;
      return isWanted && roster.start(agent.spec, agent.origin, id ? { id } : undefined);
    });
  }
}
