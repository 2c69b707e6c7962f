import type { ReactNode } from 'react';
import { DEFAULT_THREAD } from '../../src/api/records/mail.ts';
import { dashboardLayout, HEADER_HEIGHT } from '../../src/clients/console/layout.ts';
import { recentDiffs } from '../diffs/items.ts';
import type { Screen } from '../kit/components.ts';
import { useConsole, useSheetSize } from '../kit/hooks.ts';
import { useMarkRead } from '../threads/unread.ts';
import { Activity, activityHeight, recentActivity } from './activity.tsx';
import { CHAT_KEYS, Chat } from './chat.tsx';
import { PaneFrame } from './pane-frame.tsx';

export const dashboardScreen: Screen = {
  id: 'dashboard',
  title: 'Dashboard',
  Component: Dashboard,
  keys: CHAT_KEYS,
  backgroundQueries: [recentActivity, recentDiffs],
};

function Dashboard(): ReactNode {
  const { height } = useSheetSize();
  const agents = useConsole((state) => state.agents);
  const { chat, panes } = useConsole(dashboardLayout);
  useMarkRead(DEFAULT_THREAD);
  const hidden = agents.filter(({ name }) => !panes.some(({ agent }) => agent === name));
  const chatHeight = height - activityHeight(height);
  return (
    <>
      <Chat rect={chat && { ...chat, y: 0, height: chatHeight }} />
      {chat && chatHeight < height && <Activity rect={{ ...chat, y: chatHeight, height: height - chatHeight }} />}
      {panes.map(({ agent: name, rect }, index) => {
        const agent = agents.find((each) => each.name === name);
        const inSheet = { ...rect, y: rect.y - HEADER_HEIGHT };
        return agent && <PaneFrame key={name} agent={agent} rect={inSheet} tabs={index === 0 ? hidden : []} />;
      })}
    </>
  );
}
