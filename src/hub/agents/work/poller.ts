import { logFault } from '../../../lib/system/log.ts';
import type { HostedAgent } from '../hosted-agent.ts';
import { MIN_REPORTED_ATTEMPT } from '../runtimes/common/failure-causes.ts';
import { recordsSince } from './recent-records.ts';

const POLL_INTERVAL_MS = 1000;

/**
 * Checks the screen, the jobs and the subagents' files each second for what no hook reports.
 * It runs only while the agent works or has something in the background.
 */
export class WorkPoller {
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly agent: HostedAgent) {}

  scheduleIfNeeded(): void {
    const { state, jobs, work } = this.agent;
    const isNeeded = state === 'working' || (state !== 'exited' && (jobs.needsRefresh || work.subagents.length > 0));
    if (!isNeeded || this.#timer) return;
    this.#timer = setTimeout(async () => {
      await this.#poll().catch(logFault);
      this.#timer = undefined;
      this.agent.reportChange();
    }, POLL_INTERVAL_MS).unref();
  }

  async #poll(): Promise<void> {
    const { agent } = this;
    if (agent.state === 'working') this.#readScreen();
    await agent.jobs.refresh();
    for (const { id, startedAt } of agent.work.subagents) {
      const file = id === undefined ? undefined : agent.subagentFiles.get(id);
      const ending = file && agent.runtime?.subagentEndIn?.(await recordsSince(file, startedAt));
      if (ending) agent.work.handle({ ...ending, subagent: id });
    }
  }

  #readScreen(): void {
    const { agent } = this;
    const { work, screen } = agent;
    screen.continueIfSuspended();
    agent.silence.noteScreen(screen.rows());
    const { retrying, outageDialog } = screen.read();
    // The retry line comes and goes between attempts, so its absence does not clear the failure; only progress does.
    if (retrying && retrying.attempt >= MIN_REPORTED_ATTEMPT)
      work.handle({ type: 'retrying', failure: retrying.failure });
    if (!outageDialog) return;
    // The dialog is left to the human if they typed the prompt in the pane, or are typing there now.
    const mayAnswerDialog = work.turns.some(({ hasMail }) => hasMail) && !agent.keyboard.humanIsTyping;
    if (mayAnswerDialog) agent.stopTurnForOutage(outageDialog.failure, outageDialog.stopKey);
    else work.handle({ type: 'retrying', failure: outageDialog.failure });
  }
}
