import type { ReactNode } from 'react';
import type { Agent } from '../../src/api/records/agents.ts';
import { joinLines, nameLabel, stateLabel, unguardedLabel } from '../../src/clients/console/components/agent-labels.ts';
import { Panel } from '../../src/clients/console/components/panel.tsx';
import type { Rect } from '../../src/clients/console/drawing/rect.ts';
import { chosenPane } from '../../src/clients/console/panes/actions.ts';
import type { State } from '../../src/clients/console/state.ts';
import { type Line, restyle, span } from '../../src/clients/console/text/spans.ts';
import { printableLine } from '../../src/lib/text/printable.ts';

const MAX_TABS = 3;

interface Props {
  agent: Agent;
  rect: Rect;
  /** The agents that have no pane on show, to be drawn as tabs. */
  tabs: Agent[];
  state: State;
}

/** The border only: the compositor fills it. */
export function PaneFrame({ agent, rect, tabs, state }: Props): ReactNode {
  const { theme, focus, zoomed } = state;
  const focused = (focus === 'pane' || focus === 'copy') && chosenPane({ state }) === agent.name;
  const numbered = (each: Agent): Line => [
    span(`${state.agents.indexOf(each) + 1} `, { fg: theme.muted }),
    nameLabel(each.name, state),
  ];
  const modes = [zoomed && 'zoomed', focused && focus === 'copy' && 'copy mode'].filter(Boolean).join(', ');
  const title = [
    ...numbered(agent),
    span(' '),
    stateLabel(agent, state),
    ...unguardedLabel(agent, state),
    span(modes && ` [${modes}]`, { fg: theme.accent }),
  ];
  // As many as fit, from the one after this; the header has them all.
  const later = tabs.findIndex((each) => state.agents.indexOf(each) > state.agents.indexOf(agent));
  const corner = joinLines(
    (tabs.length > MAX_TABS && later > 0 ? [...tabs.slice(later), ...tabs.slice(0, later)] : tabs).map((each) =>
      restyle(numbered(each), { bold: false, link: `pane:${each.name}` }),
    ),
    span(' │ ', { fg: theme.border }),
  );
  const activity = agent.state === 'exited' ? `${agent.activity}; /restart ${agent.name}` : (agent.activity ?? '');
  return (
    <Panel
      rect={rect}
      color={focused ? theme.accent : agent.state === 'blocked' ? theme.danger : theme.border}
      focused={focused}
      title={title}
      corner={corner}
      footer={[span(printableLine(activity), { fg: theme.muted })]}
    />
  );
}
