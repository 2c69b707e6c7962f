import { printable } from '../../lib/text/printable.ts';

/** How long a command may wait before it reports what it is waiting for. */
export const QUIET_WAIT_MS = 3000;
/** Like `QUIET_WAIT_MS`, for work that often takes a few seconds. */
export const QUIET_WORK_MS = 10_000;

export function reportWaiting(text: string): void {
  process.stderr.write(`colab: ${printable(text)}\n`);
}

/** Calls `explain` if `work` takes long. */
export async function explainIfSlow<Result>(
  work: Promise<Result>,
  explain: () => unknown,
  afterMs: number = QUIET_WAIT_MS,
): Promise<Result> {
  const timer = setTimeout(explain, afterMs);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
  }
}

/** Resolves to undefined if `work` takes longer than `ms`. */
export async function withTimeout<Result>(ms: number, work: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<undefined>((resolve) => {
    timer = setTimeout(resolve, ms, undefined);
  });
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}
