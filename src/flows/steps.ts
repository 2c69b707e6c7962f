import type { Roster } from '../agents/roster.ts';
import { HUMAN } from '../api/model.ts';
import { ON_ITS_WAY } from '../delivery/deliveries.ts';
import type { Diffs } from '../diffs/diffs.ts';
import type { Messages } from '../mail/messages.ts';
import type { PostOffice } from '../mail/post-office.ts';
import { headingOf, stepPrompt } from './prompt.ts';
import { afterStep, type Result, type Run, rolesOf, stepOf } from './run.ts';
import { humanAgrees, reviewPasses } from './verdict.ts';

const RECENT_DIFFS = 20;

export interface StepServices {
  roster: Roster;
  messages: Messages;
  postOffice: PostOffice;
  diffs: Diffs;
}

type Standing = { result: Result } | { stalled: string } | { waiting: string };

/** Sends the step's messages if it has sent none, and otherwise sees whether they are answered. */
export function advanceAsking(run: Run, services: StepServices): Run {
  const step = stepOf(run);
  if (run.asks.length === 0) {
    const names = step.ask_human ? [HUMAN] : rolesOf(step).map((role) => run.cast[role] ?? '');
    return { ...run, asks: names.map((agent) => ask(run, agent, services)) };
  }
  const standings = run.asks.map((each) => standingOf(run, each, services));
  const results = standings.flatMap((standing) => ('result' in standing ? standing.result : []));
  if (results.length === standings.length) {
    const passes = step.ask_human ? humanAgrees : step.send_back_to ? reviewPasses : () => true;
    return afterStep(
      run,
      results,
      results.every(({ text }) => passes(text)),
    );
  }
  const stalled = standings.flatMap((standing) => ('stalled' in standing ? standing.stalled : [])).join('; ');
  const waiting = standings.flatMap((standing) => ('waiting' in standing ? standing.waiting : [])).join(', ');
  return { ...run, stalled: stalled || null, progress: progressOf(run, waiting) };
}

/** Sends again what was taken up and never answered. With `only`, just that agent's. */
export function askAgain(run: Run, services: StepServices, only?: string): Run {
  const isLost = ({ agent, message }: Run['asks'][number]): boolean => {
    const { state, reason } = services.messages.get(message).recipients[0] ?? {};
    const isAtWork = state === 'delivered' && !reason && services.roster.find(agent) !== undefined && agent !== only;
    return agent !== HUMAN && (only ?? agent) === agent && state !== 'queued' && state !== 'answered' && !isAtWork;
  };
  return { ...run, asks: run.asks.map((each) => (isLost(each) ? ask(run, each.agent, services) : each)) };
}

export function advanceWatching(run: Run, { diffs }: StepServices): Run {
  // With one agent, its reviews are turns too.
  const fresh = diffs
    .list({ agent: run.watched, limit: RECENT_DIFFS })
    .filter(({ seq, prompt }) => seq > run.lastDiff && !prompt.includes(run.thread));
  const last = fresh.at(-1);
  if (!last) return { ...run, progress: progressOf(run, `until ${run.watched} changes a file`) };
  const result = {
    step: stepOf(run).id,
    by: last.agent,
    text: `Asked: ${last.prompt}`,
    diffs: fresh.map(({ id }) => id),
  };
  return afterStep({ ...run, lastDiff: last.seq }, [result], true);
}

export function progressOf(run: Run, who: string): string {
  const looping = run.flow.steps.slice(run.at).find(({ repeat_from, rounds }) => repeat_from && rounds !== 0);
  const repeats = run.returns[`${looping?.id} round`] ?? 0;
  const round = repeats > 0 ? `, round ${repeats + 1}` : '';
  return `${run.at + 1}/${run.flow.steps.length} ${stepOf(run).id}${round}${who && `: ${who}`}`;
}

function ask(run: Run, agent: string, { postOffice, diffs, roster }: StepServices): Run['asks'][number] {
  const { ask_human } = stepOf(run);
  const patchOf = (id: string): string => Buffer.from(diffs.get(id).patchBase64, 'base64').toString();
  const body = ask_human
    ? `${ask_human} (Reply to go on, or begin with "no".)`
    : stepPrompt(run, roster.find(agent)?.launch.tree ?? run.tree, patchOf);
  const isNewToIt = !run.results.some(({ by }) => by === agent);
  return {
    agent,
    message: postOffice.assign([agent], body, { thread: run.thread, inlined: isNewToIt ? run.attachments : '' }),
  };
}

function standingOf(
  run: Run,
  { agent, message }: Run['asks'][number],
  { messages, roster, diffs }: StepServices,
): Standing {
  const { recipients, createdAt } = messages.get(message);
  const { state, reason, paused, acknowledged } = recipients[0] ?? {};
  if (state === 'answered' || (agent === HUMAN && acknowledged)) {
    const reply = messages.lastReplyTo(message, agent);
    const own = diffs
      .list({ agent, limit: RECENT_DIFFS })
      .filter((diff) => diff.createdAt >= createdAt && diff.prompt.startsWith(headingOf(run)));
    return {
      result: {
        step: stepOf(run).id,
        by: agent,
        // A question that was dismissed must not pass.
        text: reply ? messages.get(reply).body : agent === HUMAN ? 'No answer was given.' : 'Go on.',
        diffs: own.map(({ id }) => id),
      },
    };
  }
  if (agent === HUMAN) return { waiting: 'you' };
  const hosted = roster.find(agent);
  const isGone = (hosted?.state ?? 'exited') === 'exited';
  if (state === 'failed' || (state === 'delivered' && reason) || (state === 'queued' && (paused || isGone)))
    return { stalled: `${agent}: ${reason}` };
  const isHeldUp = state === 'queued' ? !Object.values(ON_ITS_WAY).includes(reason ?? '') : hosted?.state === 'blocked';
  return { waiting: isHeldUp ? `${agent} (${reason ?? hosted?.obstacle})` : agent };
}
