import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { LONG_SILENCE_MS, SilenceTimer } from '../../../../src/hub/agents/work/silence.ts';
import { WorkTracker } from '../../../../src/hub/agents/work/tracker.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A tracker, and every notification that its listener has had. */
function track() {
  const notified = [];
  const note = (what) => (turn, detail) => notified.push({ what, turn, detail });
  const listener = {
    prompted: note('prompted'),
    answeredInterim: note('answeredInterim'),
    ended: note('ended'),
    answeredLate: note('late'),
  };
  const work = new WorkTracker({ ...listener, changed: () => {} });
  const of = (what) => notified.filter((each) => each.what === what);
  return {
    work,
    notified,
    of,
    handle: (...events) => events.map((event) => work.handle(event)),
    endings: () => of('ended').map(({ detail }) => detail),
  };
}

const status = (signal) => ({ type: 'status', signal });
const prompt = (turn, more = {}) => ({ type: 'prompt', text: `prompt ${turn}`, turn, hasMail: true, ...more });
const answer = (turn, more = {}) => ({ type: 'answer', text: `answer ${turn}`, turn, ...more });
const calls = (source) => ['before-tool', 'after-tool'].map((type) => ({ type, ...source }));
const task = (id, kind) => ({ id, kind, description: id });

/** What a CLI sends for each way that a turn can go. `id` distinguishes the turn. */
const SCENARIOS = {
  answered: (id) => [status('working'), prompt(id), ...calls({ turn: id }), answer(id), status('idle')],
  failed: (id) => [
    status('working'),
    prompt(id),
    status('failed'),
    { type: 'turn-failed', turn: id, failure: { cause: 'limit', detail: '' } },
  ],
  interrupted: (id) => [status('working'), prompt(id), 'escape', status('idle')],
  job: (id) => [status('working'), prompt(id), answer(id, { background: [task(`job ${id}`, 'job')] })],
  queued: (id) => [
    status('working'),
    prompt(id),
    prompt(id, { text: `queued ${id}`, mayWait: true }),
    answer(id),
    answer(`${id}b`),
    status('idle'),
  ],
  subagent: (id) => [
    status('working'),
    prompt(id),
    ...calls({ turn: id, spawn: { description: id } }),
    { type: 'subagent-started', id: `sub ${id}` },
    answer(id, { background: [task(`sub ${id}`, 'subagent')] }),
    prompt(id, { text: `to the subagent ${id}`, subagent: `sub ${id}` }),
    ...calls({ subagent: `sub ${id}` }),
    answer(id, { text: `from the subagent ${id}`, subagent: `sub ${id}` }),
    prompt(`${id}b`, { continues: true, hasMail: false }),
    answer(`${id}b`, { background: [] }),
    status('idle'),
  ],
};

const scenarios = fc.array(fc.constantFrom(...Object.keys(SCENARIOS)), { minLength: 1, maxLength: 5 });
// Most events come on time. The rest are late, often by more than any grace, or are lost.
const delayOrLoss = fc.oneof(
  { weight: 5, arbitrary: fc.constant(0) },
  fc.integer({ min: 0, max: 6000 }),
  fc.constant('lost'),
);

function play(names, delays) {
  const run = track();
  const events = names.flatMap((name, index) => SCENARIOS[name](`t${index}`));
  for (const [index, event] of events.entries()) {
    const delay = delays[index] ?? 0;
    if (delay !== 'lost')
      setTimeout(() => (event === 'escape' ? run.work.noteInterrupt() : run.work.handle(event)), index * 700 + delay);
  }
  vi.runAllTimers();
  return run;
}

describe('however its events are shuffled, delayed and dropped', () => {
  const check = (assertion) =>
    fc.assert(
      fc.property(
        scenarios,
        fc.array(delayOrLoss, { minLength: 60, maxLength: 60 }),
        (names, delays) => void assertion(play(names, delays)),
      ),
      { seed: 12, numRuns: 1000 },
    );

  test('each turn ends once, and nothing but a late answer follows its end', () =>
    check(({ work, notified }) => {
      work.close('stopped');
      for (const turn of new Set(notified.map((each) => each.turn))) {
        const life = notified.filter((each) => each.turn === turn).map(({ what, detail }) => detail?.kind ?? what);
        expect(life.join(' ')).toMatch(
          /^prompted( prompted| answeredInterim)* (answered|interim|failed|exited|(unanswered|interrupted)( late)?)$/,
        );
      }
    }));

  test("only the main conversation's prompts are confirmed, each once, and only its words are an answer", () =>
    check(({ of, notified }) => {
      const confirmed = of('prompted').flatMap(({ detail }) => detail?.text ?? []);
      expect(confirmed).toEqual([...new Set(confirmed)]);
      const said = notified.flatMap(({ what, detail }) => (what === 'prompted' ? [] : (detail?.text ?? detail)));
      const texts = said.filter((each) => typeof each === 'string');
      expect(texts).toEqual([...new Set(texts)]);
      expect([...confirmed, ...texts].join()).not.toContain('the subagent');
    }));

  test('an interrupt and an idle terminal always free the agent', () =>
    check(({ work }) => {
      work.noteInterrupt();
      work.dismissSubagents();
      work.handle(status('idle'));
      vi.runAllTimers();
      expect([work.turns, work.isBusy]).toEqual([[], false]);
    }));
});

test('with every event on time, each scenario ends as it should', () => {
  const ENDINGS = {
    answered: ['answered'],
    failed: ['failed'],
    interrupted: ['interrupted'],
    job: ['answered'],
    queued: ['answered', 'answered'],
    subagent: ['answered'],
  };
  const property = fc.property(scenarios, (names) => {
    const { endings, work } = play(names, []);
    expect(endings().map(({ kind }) => kind)).toEqual(names.flatMap((name) => ENDINGS[name]));
    expect(work.isBusy).toBe(false);
  });
  fc.assert(property, { seed: 12, numRuns: 200 });
});

test('an answer that comes after the terminal has gone idle belongs to its own turn, even once the next has begun', () => {
  const { handle, of, endings } = track();
  handle(status('working'), prompt('a'), status('idle'));
  vi.runAllTimers();
  handle(status('working'), prompt('b'), answer('a'), answer('b'));
  expect(endings()).toEqual([{ kind: 'unanswered' }, { kind: 'answered', text: 'answer b' }]);
  expect(of('late')).toMatchObject([{ detail: 'answer a', turn: { prompts: [{ text: 'prompt a' }] } }]);
});

test('a turn that goes on after it seemed to be interrupted still answers its own prompt', () => {
  const { work, handle, of } = track();
  handle(prompt('a'));
  work.noteInterrupt();
  vi.runAllTimers();
  handle(...calls({ turn: 'a' }), answer('a'));
  expect(of('late')).toMatchObject([{ detail: 'answer a', turn: { prompts: [{ text: 'prompt a' }] } }]);
  expect(work.turns).toEqual([]);
});

test('a prompt that the CLI queues gets the answer after the present one, unless a tool call comes first', () => {
  const { handle, of } = track();
  const queued = (turn) => prompt(turn, { text: `queued ${turn}`, mayWait: true });
  handle(
    prompt('a'),
    queued('a'),
    answer('a'),
    answer('b'),
    prompt('c'),
    queued('c'),
    ...calls({ turn: 'c' }),
    answer('c'),
  );
  expect(of('ended').map(({ turn, detail }) => [...turn.prompts.map(({ text }) => text), detail.text])).toEqual([
    ['prompt a', 'answer a'],
    ['queued a', 'answer b'],
    ['prompt c', 'queued c', 'answer c'],
  ]);
});

test('a CLI that does not wake after its subagent is asked for the answer, but only if mail waits for one', () => {
  for (const hasMail of [true, false]) {
    const { work, handle, endings } = track();
    // The parent answers before the subagent's first hook.
    handle(prompt('a', { hasMail }), ...calls({ spawn: { description: 'look' } }), answer('a'), status('idle'));
    handle({ type: 'subagent-started', id: 's' });
    vi.runAllTimers();
    expect([endings(), work.isBusy, work.turnNeedingFollowUp]).toEqual([[], false, undefined]);
    handle({ type: 'task-ended', id: 's', report: 'found it' });
    vi.runAllTimers();
    expect(work.turnNeedingFollowUp?.unreadReports).toEqual(hasMail ? ['look: found it'] : undefined);
    expect(endings()).toEqual(hasMail ? [] : [{ kind: 'interim' }]);
  }
});

test('a subagent that the CLI runs for itself, and a subagent that its parent has stopped, leave nothing to wait for', () => {
  const { handle, endings } = track();
  handle(prompt('a'), ...calls({ subagent: 'helper' }), { type: 'task-ended', id: 'helper', report: 'saved a note' });
  handle({ type: 'subagent-started', id: 's' }, { type: 'interrupted', subagent: 's' }, answer('a'));
  expect(endings()).toEqual([{ kind: 'answered', text: 'answer a' }]);
});

test('a spinner and a clock do not break a silence, and a new line does', () => {
  const silence = new SilenceTimer();
  silence.noteScreen(['● Bash(npm test)', '✻ Working… (1s · 10 tokens)']);
  vi.advanceTimersByTime(LONG_SILENCE_MS);
  silence.noteScreen(['● Bash(npm test)', '✽ Working… (10m 1s · 10 tokens)']);
  expect(silence.isLong).toBe(true);
  silence.noteScreen(['● Bash(npm test)', '3 tests passed']);
  expect(silence.isLong).toBe(false);
});
