import type { Screen } from '../src/clients/console/model.ts';
import { agentsScreen } from './agents.ts';
import { approvalsScreen } from './approvals.ts';
import { dashboard } from './dashboard/index.tsx';
import { diffsScreen } from './diffs/index.ts';
import { healthScreen } from './health.ts';
import { reservationsScreen } from './reservations.ts';
import { tasksScreen } from './tasks.ts';
import { threadsScreen } from './threads/index.ts';
import { timelineScreen } from './timeline.ts';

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
