import type { HealthCheck } from '../../../api/records/health.ts';
import { checkLinks } from '../../links/health.ts';
import type { HealthServices } from '../services.ts';
import { checkAgents } from './agents.ts';
import { catchFailure, RESTART_HUB } from './catch-failure.ts';
import { checkTools } from './tools.ts';

const HUB_CHECKS: Array<(services: HealthServices) => HealthCheck[] | Promise<HealthCheck[]>> = [
  () => [{ name: 'hub', status: 'ok', detail: `running as process ${process.pid}` }],
  ({ warnings }) => warnings.recent().map((detail) => ({ name: 'files', status: 'note', detail })),
  checkAgents,
  checkTools,
  checkLinks,
  ({ webhooks }) => webhooks.check(),
];

/** The checks of `colab doctor` that run inside the hub. */
export async function checkHub(services: HealthServices): Promise<HealthCheck[]> {
  return (await Promise.all(HUB_CHECKS.map((check) => catchFailure('hub', RESTART_HUB, () => check(services))))).flat();
}
