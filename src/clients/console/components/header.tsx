import { basename } from 'node:path';
import type { ReactNode } from 'react';
import { count } from '../../../lib/text/phrases.ts';
import type { Screen } from '../model.ts';
import { needs } from '../needs.ts';
import { chosenPane } from '../panes/actions.ts';
import { currentScreen, type State } from '../state.ts';
import { alignLeftAndRight, type Line, lineWidth, restyle, span } from '../text/spans.ts';
import { joinLines, nameLabel, stateLabel, unguardedLabel } from './agent-labels.ts';
import { Lines } from './lines.tsx';

/** Two rows: the screens, then each agent's state. Each takes the fullest form that fits. */
export function Header({ state }: { state: State }): ReactNode {
  return <Lines lines={[screensRow(state), agentsRow(state)]} width={state.size.width} />;
}

/** How the tabs are written, from the fullest form. Only the last depends on the present screen, so no tab moves. */
interface TabForm {
  numbered?: boolean;
  padded?: boolean;
  counts: 'all' | 'urgent';
  onlyPresentNamed?: boolean;
}

const TAB_FORMS: TabForm[] = [
  { numbered: true, padded: true, counts: 'all' },
  { numbered: true, counts: 'all' },
  { counts: 'all' },
  { counts: 'urgent' },
  { numbered: true, counts: 'urgent', onlyPresentNamed: true },
];

function screensRow(state: State): Line {
  const { theme, screens, size } = state;
  const rows = TAB_FORMS.map((form) => screens.flatMap((screen) => tab(screen, form, state)));
  const branded = [span(' colab ', { fg: theme.accent, bold: true }), ...(rows[0] ?? [])];
  const place = [span(`  ${basename(state.root)} `, { fg: theme.muted })];
  if (lineWidth(branded) + lineWidth(place) < size.width) return alignLeftAndRight(branded, place, size.width);
  return firstFitting([branded, ...rows], size.width);
}

function tab(screen: Screen, { numbered, padded, counts, onlyPresentNamed }: TabForm, state: State): Line {
  const { theme, screens } = state;
  const isPresent = screen === currentScreen(state);
  const { count = 0, urgent } = screen.badge?.(state) ?? {};
  const isCounted = count > 0 && (urgent || counts === 'all');
  const number = numbered ? `${screens.indexOf(screen) + 1}` : '';
  const title = isPresent || !onlyPresentNamed ? `${number && ' '}${screen.title}` : '';
  const label = [
    span(`${padded ? ' ' : ''}${number}`, { fg: theme.muted }),
    // With no room for its count, a tab that has one is bold.
    span(title, { bold: count > 0 && !isCounted }),
    span(isCounted ? `(${count > 99 ? '99+' : count})` : '', { fg: urgent ? theme.danger : theme.muted, bold: urgent }),
    span(padded ? ' ' : ''),
  ];
  const marked = isPresent ? restyle(label, { fg: theme.accent, inverse: true, bold: true }) : label;
  return [span(padded ? '' : ' '), ...restyle(marked, { link: `screen:${screen.id}` })];
}

function agentsRow(state: State): Line {
  const { theme, agents, approvals, size } = state;
  const waiting =
    approvals.length > 0
      ? [span(`! ${count(approvals.length, 'approval')} `, { fg: theme.danger, bold: true, link: 'key:approvals' })]
      : [];
  if (needs.of(state)?.some(({ kind }) => kind === 'halt'))
    waiting.push(span(' HALTED ', { fg: theme.danger, inverse: true, bold: true, link: 'key:needs' }));
  if (agents.length === 0)
    return alignLeftAndRight([span(' No agent is running.', { fg: theme.muted })], waiting, size.width);
  const form = (detail: number): Line => {
    const entries = agents.map((agent, index) => {
      // With no room for more, only the chosen pane has its name, and at last only it has a number.
      const isChosen = agent.name === chosenPane({ state });
      const number = span(detail >= 0 || isChosen ? `${index + 1} ` : '', { fg: theme.muted });
      const name = detail > 0 || isChosen ? [nameLabel(agent.name, state), span(' ')] : [];
      const entry = [
        number,
        ...name,
        stateLabel(agent, state, detail > 1),
        ...(detail > 2 ? unguardedLabel(agent, state) : []),
      ];
      return restyle(entry, { link: `pane:${agent.name}` });
    });
    return [span(' '), ...joinLines(entries, span(detail > 1 ? '   ' : detail < 0 ? ' ' : '  '))];
  };
  return alignLeftAndRight(
    firstFitting([3, 2, 1, 0, -1].map(form), size.width - lineWidth(waiting) - 1),
    waiting,
    size.width,
  );
}

function firstFitting(forms: Line[], width: number): Line {
  return forms.find((form) => lineWidth(form) <= width) ?? forms.at(-1) ?? [];
}
