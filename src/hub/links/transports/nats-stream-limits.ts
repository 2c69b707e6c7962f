import { JetStreamApiError, type JetStreamManager, type StreamInfo } from '@nats-io/jetstream';
import { nanos } from '@nats-io/transport-node';
import { ColabError } from '../../../lib/errors.ts';

const MAX_BYTES = 256 * 1024 * 1024;
// The stream has to hold the largest frame.
const MIN_BYTES = 256 * 1024;
const DAY_MS = 24 * 3600 * 1000;
const MAX_AGE_DAYS = 30;
// The server's codes for "insufficient resources", "insufficient storage" and "exceeds account limit max stream bytes".
const TOO_LARGE_CODES = [10023, 10047, 10122];
// A cluster reports the same error with no code of its own.
const TOO_LARGE_FOR_CLUSTER = /insufficient storage/;
// The stream's description says until when its limits are wider, so that any hub of the room can narrow them then.
const WIDER_UNTIL_PREFIX = 'colab: wider limits until ';

/** Makes a stream that drops its oldest frames, as large as the account allows up to `MAX_BYTES`. */
export async function addStreamWithLimits(
  manager: JetStreamManager,
  config: { name: string; subjects: string[]; num_replicas: number },
): Promise<void> {
  const isCreated = await withLargestSize(manager, config.num_replicas, (max_bytes) =>
    manager.streams.add({ ...config, max_bytes, max_age: nanos(MAX_AGE_DAYS * DAY_MS) }),
  );
  if (!isCreated) {
    const need = `A room needs a stream of ${MIN_BYTES / 1024} KB, and an account with twice that`;
    throw new ColabError(`The NATS account has too little storage. ${need}. Raise its limits, or delete a stream.`);
  }
}

/** Limits that the server's operator has set are left alone. */
export function needsLimits({ config: { max_bytes, max_age, description } }: StreamInfo): boolean {
  if (description?.startsWith(WIDER_UNTIL_PREFIX))
    return Date.parse(description.slice(WIDER_UNTIL_PREFIX.length)) <= Date.now();
  return max_bytes <= 0 && max_age <= 0;
}

/**
 * Limits a stream that was made without limits. This takes two steps, since a hub that is away may not have read what
 * the stream holds. First the limits are widened by the size and age of that content, so that nothing is dropped. After
 * `MAX_AGE_DAYS` they become the usual limits.
 */
export async function limitExistingStream(manager: JetStreamManager, { config, state }: StreamInfo): Promise<void> {
  const isFirstStep = !config.description?.startsWith(WIDER_UNTIL_PREFIX) && state.messages > 0;
  const heldDays = isFirstStep ? Math.max(0, Math.ceil((Date.now() - Date.parse(state.first_ts)) / DAY_MS)) : 0;
  const until = new Date(Date.now() + MAX_AGE_DAYS * DAY_MS).toISOString();
  const change = {
    max_age: nanos((MAX_AGE_DAYS + heldDays) * DAY_MS),
    description: isFirstStep ? WIDER_UNTIL_PREFIX + until : '',
  };
  const isSized = await withLargestSize(manager, config.num_replicas, (bytes) =>
    manager.streams.update(config.name, { ...change, max_bytes: bytes + (isFirstStep ? state.bytes : 0) }),
  );
  if (!isSized) await manager.streams.update(config.name, change);
}

/** A server does not say how much of its storage is reserved, so the size is halved until one is accepted. */
async function withLargestSize(
  manager: JetStreamManager,
  replicas: number,
  use: (bytes: number) => Promise<unknown>,
): Promise<boolean> {
  const account = await manager.getAccountInfo();
  const { max_storage, storage_max_stream_bytes } = (account.tiers?.[`R${replicas}`] ?? account).limits;
  // A stream as large as its account would be refused new frames before it dropped an old one.
  const limits = [MAX_BYTES, storage_max_stream_bytes, max_storage / replicas / 2].filter((limit) => limit > 0);
  for (let bytes = Math.min(...limits); bytes >= MIN_BYTES; bytes /= 2) {
    try {
      await use(Math.floor(bytes));
      return true;
    } catch (error) {
      if (!isTooLarge(error)) throw error;
    }
  }
  return false;
}

function isTooLarge(error: unknown): boolean {
  if (!(error instanceof JetStreamApiError)) return false;
  return TOO_LARGE_CODES.includes(error.code) || TOO_LARGE_FOR_CLUSTER.test(error.message);
}
