import { messageOf } from '../../../lib/errors.ts';
import type { LiveSettings } from '../../../settings/live.ts';
import type { HostedAgent } from '../../agents/hosted-agent.ts';
import type { Roster } from '../../agents/roster.ts';
import type { HaltSwitch } from '../../approvals/halt.ts';
import type { PostOffice } from '../../mail/routing/router.ts';
import type { Sessions } from './sessions.ts';

const FIRST_PAUSE_MS = 1000;
const MOST_IN_A_ROW = 5;
/** A launch that lasted this long starts the count again. */
const STEADY_MS = 120_000;

interface Services {
  roster: Roster;
  sessions: Sessions;
  postOffice: PostOffice;
  halt: HaltSwitch;
  settings: LiveSettings;
}

/** Says when an agent crashes and, with `auto_restart`, brings it back into its conversation after a pause that doubles. */
export function restartCrashed({ roster, sessions, postOffice, halt, settings }: Services): void {
  const crashes = new Map<string, number>();

  function afterCrash(agent: HostedAgent, lastedMs: number): void {
    const { name } = agent;
    const { agents, autoRestart } = settings.current;
    const earlier = lastedMs < STEADY_MS ? (crashes.get(name) ?? 0) : 0;
    const restarts =
      (agents.find((each) => each.name === name)?.auto_restart ?? autoRestart) && earlier < MOST_IN_A_ROW;
    const pause = FIRST_PAUSE_MS * 2 ** earlier;
    crashes.set(name, restarts ? earlier + 1 : 0);
    const next = restarts ? `It restarts in ${pause / 1000} s.` : `\`/restart ${name}\` starts it again.`;
    if (agent.runtime || restarts)
      postOffice.notice(`${name} crashed (${agent.describe().activity}); its mail is kept. ${next}`);
    if (restarts) setTimeout(() => restart(agent).catch((error) => postOffice.notice(messageOf(error))), pause).unref();
  }

  function restart(agent: HostedAgent): Promise<unknown> {
    const id = sessions.conversationOf(agent);
    return roster.inOrder(async () => {
      const isWanted = roster.find(agent.name) === agent && !roster.isClosing && !halt.current;
      return isWanted && roster.start(agent.spec, agent.origin, id ? { id } : undefined);
    });
  }

  roster.on('started', (agent) => {
    const startedAt = performance.now();
    void agent.gone.then(() => agent.crashed && !roster.isClosing && afterCrash(agent, performance.now() - startedAt));
  });
}
