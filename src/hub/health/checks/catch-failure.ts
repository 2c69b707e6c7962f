import { diagnoseStoreError } from '../../../api/location/store-errors.ts';
import type { HealthCheck } from '../../../api/records/health.ts';
import { messageOf } from '../../../lib/errors.ts';

export const RESTART_HUB = 'Run "colab down", then "colab up".';

/** Turns an error that `check` throws into a failed check, so that the other checks still run. */
export async function catchFailure(
  name: string,
  fix: string,
  check: () => Promise<HealthCheck[]> | HealthCheck[],
): Promise<HealthCheck[]> {
  try {
    return await check();
  } catch (error) {
    const diagnosis = diagnoseStoreError(error);
    if (diagnosis) return [{ name, status: 'fail', detail: diagnosis.problem, fix: diagnosis.fix }];
    // colab's own errors end with their fix.
    const [, detail = messageOf(error), ownFix] =
      /^(.*?\.) ((?:Run|Remove|Upgrade|Mount) .*)$/s.exec(messageOf(error)) ?? [];
    return [{ name, status: 'fail', detail, fix: ownFix ?? fix }];
  }
}
