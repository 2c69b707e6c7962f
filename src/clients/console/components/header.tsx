import { basename } from 'node:path';
import type { ReactNode } from 'react';
import type { Theme } from '../../../../themes/theme.ts';
import { pluralize } from '../../../lib/text/phrases.ts';
import { useAppearance, useComputed, useConsole } from '../hooks.ts';
import { needs } from '../hub-queries.ts';
import { chosenPane } from '../panes/actions.ts';
import { currentScreen, type State } from '../state.ts';
import { type Line, lineWidth, restyle, span } from '../text/spans.ts';
import { joinLines, nameLabel, stateLabel, unguardedLabel } from './agent-labels.ts';
import { Row, useWidth } from './lines.tsx';

/** Two rows: the screens, then each agent's state. Each takes the fullest form that fits. */
export function Header(): ReactNode {
  return (
    <>
      <ScreenTabs />
      <AgentStates />
    </>
  );
}

interface Tab {
  id: string;
  title: string;
  number: number;
  isCurrent: boolean;
  count?: number;
  urgent?: boolean;
}

/** The ways to write the tabs, fullest first. Only the last form depends on the current screen, so tabs seldom move. */
interface TabForm {
  numbered?: boolean;
  padded?: boolean;
  counts: 'all' | 'urgent';
  onlyCurrentNamed?: boolean;
}

const TAB_FORMS: TabForm[] = [
  { numbered: true, padded: true, counts: 'all' },
  { numbered: true, counts: 'all' },
  { counts: 'all' },
  { counts: 'urgent' },
  { numbered: true, counts: 'urgent', onlyCurrentNamed: true },
];

function ScreenTabs(): ReactNode {
  const width = useWidth();
  const { theme, root } = useConsole(({ theme, root }) => ({ theme, root }));
  const tabs = useComputed(tabsOf);
  const rows = TAB_FORMS.map((form) => tabs.flatMap((tab) => tabLabel(tab, form, theme)));
  const branded = [span(' colab ', { fg: theme.accent, bold: true }), ...(rows[0] ?? [])];
  const folder = [span(`  ${basename(root)} `, { fg: theme.muted })];
  if (lineWidth(branded) + lineWidth(folder) < width) return <Row left={branded} right={folder} />;
  return <Row left={firstFitting([branded, ...rows], width)} />;
}

function tabsOf(state: State): Tab[] {
  return state.screens.map(({ id, title, badge }, index) => ({
    id,
    title,
    number: index + 1,
    isCurrent: id === currentScreen(state).id,
    ...badge?.(state),
  }));
}

function tabLabel(tab: Tab, { numbered, padded, counts, onlyCurrentNamed }: TabForm, theme: Theme): Line {
  const { isCurrent, count = 0, urgent } = tab;
  const isCounted = count > 0 && (urgent || counts === 'all');
  const number = numbered ? `${tab.number}` : '';
  const title = isCurrent || !onlyCurrentNamed ? `${number && ' '}${tab.title}` : '';
  const label = [
    span(`${padded ? ' ' : ''}${number}`, { fg: theme.muted }),
    // A tab whose count does not fit is bold instead.
    span(title, { bold: count > 0 && !isCounted }),
    span(isCounted ? `(${count > 99 ? '99+' : count})` : '', { fg: urgent ? theme.danger : theme.muted, bold: urgent }),
    span(padded ? ' ' : ''),
  ];
  const marked = isCurrent ? restyle(label, { fg: theme.accent, inverse: true, bold: true }) : label;
  return [span(padded ? '' : ' '), ...restyle(marked, { link: `screen:${tab.id}` })];
}

function AgentStates(): ReactNode {
  const width = useWidth();
  const appearance = useAppearance();
  const { theme, agents } = appearance;
  const { approvals, isHalted, chosen } = useConsole((state) => ({
    approvals: state.approvals.length,
    isHalted: needs.of(state)?.some(({ kind }) => kind === 'halt'),
    chosen: chosenPane({ state }),
  }));
  const alert = { fg: theme.danger, bold: true };
  const alerts = [
    span(approvals > 0 ? `! ${pluralize(approvals, 'approval')} ` : '', { ...alert, link: 'key:approvals' }),
    span(isHalted ? ' HALTED ' : '', { ...alert, inverse: true, link: 'key:needs' }),
  ];
  if (agents.length === 0) return <Row left={[span(' No agent is running.', { fg: theme.muted })]} right={alerts} />;
  const form = (detail: number): Line => {
    const entries = agents.map((agent, index) => {
      // As the room shrinks, only the chosen pane's agent keeps its name, and in the end only that one keeps its number.
      const isChosen = agent.name === chosen;
      const entry = [
        span(detail >= 0 || isChosen ? `${index + 1} ` : '', { fg: theme.muted }),
        ...(detail > 0 || isChosen ? [nameLabel(agent.name, appearance), span(' ')] : []),
        stateLabel(agent, appearance, detail > 1),
        ...(detail > 2 ? unguardedLabel(agent, appearance) : []),
      ];
      return restyle(entry, { link: `pane:${agent.name}` });
    });
    return [span(' '), ...joinLines(entries, span(detail > 1 ? '   ' : detail < 0 ? ' ' : '  '))];
  };
  return <Row left={firstFitting([3, 2, 1, 0, -1].map(form), width - lineWidth(alerts) - 1)} right={alerts} />;
}

function firstFitting(forms: Line[], width: number): Line {
  return forms.find((form) => lineWidth(form) <= width) ?? forms.at(-1) ?? [];
}
