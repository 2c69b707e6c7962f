import type { ReactNode } from 'react';
import { DEFAULT_THREAD } from '../../src/api/records/mail.ts';
import { contentSize, Panel } from '../../src/clients/console/components/panel.tsx';
import type { Rect } from '../../src/clients/console/drawing/rect.ts';
import { rowsMovedBy } from '../../src/clients/console/keys/movement.ts';
import { dashboardLayout, HEADER_HEIGHT } from '../../src/clients/console/layout.ts';
import type { App, Screen, ScreenProps } from '../../src/clients/console/model.ts';
import { focusComposer } from '../../src/clients/console/panes/actions.ts';
import { span } from '../../src/clients/console/text/spans.ts';
import { diffs } from '../diffs/items.ts';
import { markRead } from '../threads/unread.ts';
import { activity, activityHeight, activityLines } from './activity.tsx';
import { chatLines, chatRoom, scrollChat } from './chat.tsx';
import { PaneFrame } from './pane-frame.tsx';

const scroll = (app: App, key: string): Promise<void> =>
  scrollChat(app, rowsMovedBy(key, chatRoom(app.state).height - 1));

export const dashboard: Screen = {
  id: 'dashboard',
  title: 'Dashboard',
  View: Dashboard,
  scroll: scrollChat,
  queries: [activity, diffs],
  review: (app) => markRead(app, DEFAULT_THREAD),
  bindings: [
    { id: 'write', keys: ['enter'], hint: 'write', description: 'Write a message', run: focusComposer },
    {
      id: 'scroll-chat',
      keys: ['up', 'down', 'k', 'j', 'home', 'end'],
      label: 'j/k',
      hint: 'scroll',
      description: 'Scroll the chat',
      run: scroll,
    },
    {
      id: 'page-chat',
      keys: ['pageup', 'pagedown'],
      label: 'PgUp PgDn',
      description: 'Page through the chat, from the composer too',
      whileTyping: true,
      run: scroll,
    },
  ],
};

function Dashboard({ state, size }: ScreenProps): ReactNode {
  const { theme, agents, focus, chatScroll } = state;
  const { chat, panes } = dashboardLayout(state);
  const hidden = agents.filter(({ name }) => !panes.some(({ agent }) => agent === name));
  const local = (rect: Rect): Rect => ({ ...rect, y: rect.y - HEADER_HEIGHT });
  const feedHeight = activityHeight(size.height);
  const chatRect = chat && { ...local(chat), height: size.height - feedHeight };
  const feedRect = chatRect && feedHeight > 0 ? { ...chatRect, y: chatRect.height, height: feedHeight } : undefined;
  return (
    <>
      {chatRect && (
        <Panel
          rect={chatRect}
          color={focus === 'chat' ? theme.accent : theme.border}
          focused={focus === 'chat'}
          title={[span('Chat', { bold: true })]}
          footer={chatScroll ? [span('↓ PgDn for newer', { fg: theme.warning })] : []}
          lines={chatLines(state, contentSize(chatRect))}
        />
      )}
      {feedRect && (
        <Panel
          rect={feedRect}
          color={theme.border}
          title={[span('Activity', { bold: true })]}
          lines={activityLines(state, feedHeight - 2)}
        />
      )}
      {panes.map(({ agent: name, rect }, index) => {
        const agent = agents.find((each) => each.name === name);
        return (
          agent && (
            <PaneFrame key={name} agent={agent} rect={local(rect)} tabs={index === 0 ? hidden : []} state={state} />
          )
        );
      })}
    </>
  );
}
