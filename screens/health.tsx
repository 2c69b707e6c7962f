import { type ReactNode, useState } from 'react';
import { locateRepository } from '../src/api/location/repository.ts';
import {
  CHECK_MARKS,
  describeBytes,
  type HealthCheck,
  type HealthFigures,
  type ToolStats,
} from '../src/api/records/health.ts';
import { originOf } from '../src/clients/common/connect.ts';
import { pluralize } from '../src/lib/text/phrases.ts';
import { Detail, type Fact, Facts, ListDetail, Row, type Screen } from './kit/components.ts';
import { declareKeys, query, useAppearance, useConsole, useKeys, useList, useQuery } from './kit/hooks.ts';
import { span } from './kit/text.ts';

const FIGURES_REFRESH_MS = 2000;
const STATUS_COLORS = { ok: 'success', note: 'muted', fail: 'danger' } as const;

interface Item {
  name: string;
  status?: HealthCheck['status'];
  summary: string;
  facts: Fact[];
}

// These queries ignore their argument: a new one makes them read again.
const setupChecks = query(['settings.'], (call) => call('health.checkSetup', { origin: originOf(locateRepository()) }));
const hubChecks = query(['agent.started', 'agent.idle', 'agent.blocked', 'agent.exited'], (call) =>
  call('health.checkHub', {}),
);
const healthFigures = query([], (call) => call('health.figures', {}));

const KEYS = declareKeys({
  'check-again': { keys: ['r'], hint: 'check again', description: 'Run the checks again', fromAnyScreen: true },
});

export const healthScreen: Screen = { id: 'health', title: 'Health', Component: Health, keys: KEYS };

function Health(): ReactNode {
  const [round, setRound] = useState(0);
  const period = useConsole(({ now }) => Math.floor(now / FIGURES_REFRESH_MS));
  const figures = useQuery(healthFigures, `${round} ${period}`, { keepPrevious: true });
  const checks = [
    ...(useQuery(hubChecks, `${round}`, { keepPrevious: true }) ?? []),
    ...(useQuery(setupChecks, `${round}`, { keepPrevious: true }) ?? []),
  ].map(checkItem);
  const items = [
    ...checks.filter(({ status }) => status === 'fail'),
    ...(figures ? [diskItem(figures), ...figures.tools.map(toolItem)] : []),
    ...checks.filter(({ status }) => status !== 'fail'),
  ];
  const list = useList(items, {
    getKey: ({ name }) => name,
    getText: ({ name, status, summary }) => `${name} ${status ?? ''} ${summary}`,
  });
  useKeys(KEYS, { 'check-again': () => setRound(round + 1) });
  return (
    <ListDetail list={list} share={0.55} empty="Checking…" ItemRow={HealthRow}>
      {list.selected && (
        <Detail title={list.selected.name}>
          <Facts facts={list.selected.facts} />
        </Detail>
      )}
    </ListDetail>
  );
}

function HealthRow({ item: { name, status, summary } }: { item: Item }): ReactNode {
  const { theme } = useAppearance();
  const mark = status ? span(`${CHECK_MARKS[status]} `, { fg: theme[STATUS_COLORS[status]] }) : span('  ');
  return <Row left={[mark, span(`${name.padEnd(20)} `), span(summary, { fg: theme.muted })]} />;
}

function checkItem({ name, status, detail, fix }: HealthCheck): Item {
  return { name, status, summary: detail, facts: Object.entries({ Result: status, Found: detail, Fix: fix }) };
}

function diskItem({ storeBytes, recordingBytes }: HealthFigures): Item {
  const [Store, Recordings] = [describeBytes(storeBytes), describeBytes(recordingBytes)];
  const facts = Object.entries({ Store, Recordings, 'To shrink': 'colab prune --older-than 30d' });
  return { name: 'disk use', summary: `store ${Store}, recordings ${Recordings}`, facts };
}

function toolItem({ tool, calls, errors, totalMs, slowestMs }: ToolStats): Item {
  const [Mean, Slowest] = [`${(totalMs / calls).toFixed(1)} ms`, `${slowestMs.toFixed(1)} ms`];
  const facts = Object.entries({ Calls: `${calls} since the hub started`, Errors: String(errors), Mean, Slowest });
  return {
    name: `tool ${tool}`,
    summary: `${pluralize(calls, 'call')}, ${pluralize(errors, 'error')}, ${Mean}`,
    facts,
  };
}
