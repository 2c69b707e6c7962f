import type { HealthCheck } from '../../../api/records/health.ts';
import { checkLinks } from '../../links/health.ts';
import type { Subjects } from '../services.ts';
import { checkAgents } from './agents.ts';
import { guarded, RESTART_HUB } from './catch-failure.ts';
import { checkTools } from './tools.ts';

const HUB_CHECKS: Array<(subjects: Subjects) => HealthCheck[] | Promise<HealthCheck[]>> = [
  () => [{ name: 'hub', status: 'ok', detail: `running as process ${process.pid}` }],
  ({ warnings }) => warnings.recent().map((detail) => ({ name: 'files', status: 'note', detail })),
  checkAgents,
  checkTools,
  checkLinks,
  ({ webhooks }) => webhooks.check(),
];

export async function checkHub(subjects: Subjects): Promise<HealthCheck[]> {
  return (await Promise.all(HUB_CHECKS.map((check) => guarded('hub', RESTART_HUB, () => check(subjects))))).flat();
}
