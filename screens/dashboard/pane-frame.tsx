import type { ReactNode } from 'react';
import type { Agent } from '../../src/api/records/agents.ts';
import { chosenPane } from '../../src/clients/console/panes/actions.ts';
import { printableLine } from '../../src/lib/text/printable.ts';
import { Panel, type Rect } from '../kit/components.ts';
import { useAppearance, useConsole } from '../kit/hooks.ts';
import { joinLines, type Line, nameLabel, restyle, span, stateLabel, unguardedLabel } from '../kit/text.ts';

const MAX_TABS = 3;

interface Props {
  agent: Agent;
  rect: Rect;
  /** The agents that have no pane on show, to be drawn as tabs. */
  tabs: Agent[];
}

/** Only the pane's border. The compositor puts the pane's text inside it. */
export function PaneFrame({ agent, rect, tabs }: Props): ReactNode {
  const appearance = useAppearance();
  const { theme, agents } = appearance;
  const focus = useConsole((state) => (chosenPane({ state }) === agent.name ? state.focus : undefined));
  const zoomed = useConsole((state) => state.zoomed);
  const focused = focus === 'pane' || focus === 'copy';
  const numbered = (each: Agent): Line => [
    span(`${agents.indexOf(each) + 1} `, { fg: theme.muted }),
    nameLabel(each.name, appearance),
  ];
  const modes = [zoomed && 'zoomed', focus === 'copy' && 'copy mode'].filter(Boolean).join(', ');
  const title = [
    ...numbered(agent),
    span(' '),
    stateLabel(agent, appearance),
    ...unguardedLabel(agent, appearance),
    span(modes && ` [${modes}]`, { fg: theme.accent }),
  ];
  // Tabs that may not all fit start from the agent after this one. The header lists every agent.
  const later = tabs.findIndex((each) => agents.indexOf(each) > agents.indexOf(agent));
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
      color={!focused && agent.state === 'blocked' ? theme.danger : undefined}
      focused={focused}
      title={title}
      corner={corner}
      footer={[span(printableLine(activity), { fg: theme.muted })]}
    />
  );
}
