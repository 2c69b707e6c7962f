import { agentsScreen } from './agents/index.tsx';
import { approvalsScreen } from './approvals.tsx';
import { dashboardScreen } from './dashboard/index.tsx';
import { diffsScreen } from './diffs/index.tsx';
import { healthScreen } from './health.tsx';
import type { Screen } from './kit/components.ts';
import { reservationsScreen } from './reservations.tsx';
import { tasksScreen } from './tasks/index.tsx';
import { threadsScreen } from './threads/index.tsx';
import { timelineScreen } from './timeline.tsx';

/** In the order of their digits. The first is the dashboard. */
export const SCREENS: readonly Screen[] = [
  dashboardScreen,
  threadsScreen,
  agentsScreen,
  reservationsScreen,
  diffsScreen,
  approvalsScreen,
  tasksScreen,
  timelineScreen,
  healthScreen,
];
