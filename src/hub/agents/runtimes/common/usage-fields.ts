import * as z from 'zod';

/** A count that is missing or malformed is read as 0, so that the record's other counts are kept. */
export const tokenCount = z.int().nonnegative().catch(0);

/** Converted to UTC, since the store compares times as text. */
export const isoTimestamp = z.iso.datetime({ offset: true }).transform((time) => new Date(time).toISOString());
