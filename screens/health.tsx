import { locateRepository } from '../src/api/location/repository.ts';
import {
  CHECK_MARKS,
  describeBytes,
  type HealthCheck,
  type HealthFigures,
  type ToolStats,
} from '../src/api/records/health.ts';
import { originOf } from '../src/clients/common/connect.ts';
import { type Fact, factLines } from '../src/clients/console/components/facts.tsx';
import { listScreen } from '../src/clients/console/lists/list-screen.tsx';
import { query, whileOn } from '../src/clients/console/queries.ts';
import type { State } from '../src/clients/console/state.ts';
import { alignLeftAndRight, span } from '../src/clients/console/text/spans.ts';
import { count } from '../src/lib/text/phrases.ts';

const FIGURES_MS = 2000;
const TONES = { ok: 'success', note: 'muted', fail: 'danger' } as const;

interface Item {
  name: string;
  status?: HealthCheck['status'];
  summary: string;
  facts: Fact[];
}

// Raised to have everything read again.
let round = 0;
const eachRound = whileOn('health', () => String(round));

const setupChecks = query(
  ['settings.'],
  (call) => call('health.checkSetup', { origin: originOf(locateRepository()) }),
  eachRound,
);
const hubChecks = query(
  ['agent.started', 'agent.idle', 'agent.blocked', 'agent.exited'],
  (call) => call('health.checkHub', {}),
  eachRound,
);
const figures = query(
  [],
  (call) => call('health.figures', {}),
  whileOn('health', ({ now }) => `${round} ${Math.floor(now / FIGURES_MS)}`),
);

export const healthScreen = listScreen<Item>({
  id: 'health',
  title: 'Health',
  share: 0.55,
  queries: [figures, hubChecks, setupChecks],
  items: itemsOf,
  key: ({ name }) => name,
  text: ({ name, status, summary }) => `${name} ${status ?? ''} ${summary}`,
  row({ name, status, summary }, { theme }, width) {
    const mark = status ? span(`${CHECK_MARKS[status]} `, { fg: theme[TONES[status]] }) : span('  ');
    return alignLeftAndRight([mark, span(`${name.padEnd(20)} `), span(summary, { fg: theme.muted })], [], width);
  },
  empty: 'Checking…',
  detailTitle: ({ name }) => [span(name, { bold: true })],
  detail: ({ facts }, state, width) => factLines(facts, state, width),
  actions: [],
  bindings: [
    {
      id: 'check-again',
      keys: ['r'],
      hint: 'check again',
      description: 'Run the checks again',
      run(app) {
        round += 1;
        app.set({ now: Date.now() });
      },
    },
  ],
});

/** Failures come first. */
function itemsOf(state: State): Item[] {
  const checks = [...(hubChecks.latest(state) ?? []), ...(setupChecks.latest(state) ?? [])].map(checkItem);
  const known = figures.latest(state);
  return [
    ...checks.filter(({ status }) => status === 'fail'),
    ...(known ? [sizeItem(known), ...known.tools.map(toolItem)] : []),
    ...checks.filter(({ status }) => status !== 'fail'),
  ];
}

function checkItem({ name, status, detail, fix }: HealthCheck): Item {
  return { name, status, summary: detail, facts: Object.entries({ Result: status, Found: detail, Fix: fix }) };
}

function sizeItem({ storeBytes, recordingBytes }: HealthFigures): Item {
  const [Store, Recordings] = [describeBytes(storeBytes), describeBytes(recordingBytes)];
  const facts = Object.entries({ Store, Recordings, 'To shrink': 'colab prune --older-than 30d' });
  return { name: 'disk use', summary: `store ${Store}, recordings ${Recordings}`, facts };
}

function toolItem({ tool, calls, errors, totalMs, slowestMs }: ToolStats): Item {
  const [Mean, Slowest] = [`${(totalMs / calls).toFixed(1)} ms`, `${slowestMs.toFixed(1)} ms`];
  const facts = Object.entries({ Calls: `${calls} since the hub started`, Errors: String(errors), Mean, Slowest });
  return { name: `tool ${tool}`, summary: `${count(calls, 'call')}, ${count(errors, 'error')}, ${Mean}`, facts };
}
