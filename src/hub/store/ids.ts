import { randomBytes } from 'node:crypto';
import type { Timestamp } from '../../api/records/timestamp.ts';

// Crockford's base 32 has no letters that are mistaken for digits.
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';

/** 60 random bits: unique across machines, and short enough to type. */
export function newId(): string {
  return Array.from(randomBytes(12), (byte) => ALPHABET[byte % 32]).join('');
}

export function now(): Timestamp {
  return new Date().toISOString();
}
