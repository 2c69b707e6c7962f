import { diagnoseStoreError } from '../../../api/location/store-errors.ts';
import type { HealthCheck } from '../../../api/records/health.ts';
import { messageOf } from '../../../lib/errors.ts';

export const RESTART_HUB = 'Run "colab down", then "colab up".';

/** A check that throws has failed, and the others still run. */
export async function guarded(
  name: string,
  fix: string,
  check: () => Promise<HealthCheck[]> | HealthCheck[],
): Promise<HealthCheck[]> {
  try {
    return await check();
  } catch (error) {
    const trouble = diagnoseStoreError(error);
    if (trouble) return [{ name, status: 'fail', detail: trouble.problem, fix: trouble.fix }];
    // colab's own errors end with their fix.
    const [, detail = messageOf(error), ownFix] =
      /^(.*?\.) ((?:Run|Remove|Upgrade|Mount) .*)$/s.exec(messageOf(error)) ?? [];
    return [{ name, status: 'fail', detail, fix: ownFix ?? fix }];
  }
}
