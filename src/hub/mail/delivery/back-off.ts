import type { ProviderFailure } from '../../agents/runtimes/work-events.ts';

const FIRST_PAUSE_MS = 5000;
const MAX_PAUSE_MS = 5 * 60_000;
// Claude Code resumes by itself a minute or so after its limit resets. colab retries only if the CLI has not.
const SELF_RESUME_MS = 3 * 60_000;

/**
 * When to try again after `failures` failures in a row. The jitter keeps agents on one account from retrying at once.
 */
export function retryTime({ resetsAt = 0, resumesItself }: ProviderFailure, failures: number): number {
  const now = Date.now();
  const jittered = (pause: number): number => Math.round(pause * (0.75 + Math.random() / 2));
  if (resetsAt > now) return resetsAt + jittered(resumesItself ? SELF_RESUME_MS : FIRST_PAUSE_MS / 2);
  return now + jittered(Math.min(MAX_PAUSE_MS, FIRST_PAUSE_MS * 2 ** (failures - 1)));
}
