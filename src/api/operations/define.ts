import * as z from 'zod';

/** Who may call an operation: `operator` is only the human, and `anyone` adds hosted and outside agents. */
export type Access = 'operator' | 'anyone';

export interface Operation<Input extends z.ZodType, Output> {
  access: Access;
  input: Input;
  /** Carries the result's type; never set. */
  output?: Output;
}

/** Declares an operation: `operation('anyone', { id: z.string() }).returns<Message>()`. */
export function operation<Shape extends z.ZodRawShape>(
  access: Access,
  shape: Shape,
): { returns: <Output = void>() => Operation<z.ZodObject<Shape>, Output> } {
  return { returns: () => ({ access, input: z.object(shape) }) };
}

/** A name that is looked up, as people type it. */
export const typedName = z
  .string()
  .trim()
  .toLowerCase()
  .transform((name) => name.replace(/^@/, ''));

export const id = z.string().trim().toLowerCase().min(1, 'must not be empty');

/**
 * Where an agent is started. It runs in the working tree and environment of whoever asked for it, not of whoever
 * started the hub.
 */
export const origin = z.object({ tree: z.string(), cwd: z.string().optional(), env: z.record(z.string(), z.string()) });
export type Origin = z.infer<typeof origin>;

export const limit = z.int('must be a whole number').min(1, 'must be at least 1').default(50);
