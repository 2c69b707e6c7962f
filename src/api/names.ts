import * as z from 'zod';
import { AUTO, COLAB, DEFAULT_THREAD, EVERYONE, HUMAN_NAMES } from './records/mail.ts';

const RESERVED: readonly string[] = [...HUMAN_NAMES, ...EVERYONE, AUTO, DEFAULT_THREAD, COLAB];

/** A name that can follow `@`, such as a role or a tag. */
export const mentionableName = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z][a-z0-9_-]{0,31}$/, 'must be a letter followed by up to 31 letters, digits, "-" or "_"');

export const agentName = mentionableName.refine((name) => !RESERVED.includes(name), 'is a reserved name');
