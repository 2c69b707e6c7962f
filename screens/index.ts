import type { Screen } from '../src/clients/console/model.ts';
import { agentsScreen } from './agents.tsx';
import { approvalsScreen } from './approvals.tsx';
import { dashboard } from './dashboard/index.tsx';
import { diffsScreen } from './diffs/index.tsx';
import { healthScreen } from './health.tsx';
import { reservationsScreen } from './reservations.tsx';
import { tasksScreen } from './tasks/index.tsx';
import { threadsScreen } from './threads/index.tsx';
import { timelineScreen } from './timeline.tsx';

/** In the order of their digits. The first is the dashboard. */
export const SCREENS: readonly Screen[] = [
  dashboard,
  threadsScreen,
  agentsScreen,
  reservationsScreen,
  diffsScreen,
  approvalsScreen,
  tasksScreen,
  timelineScreen,
  healthScreen,
];
