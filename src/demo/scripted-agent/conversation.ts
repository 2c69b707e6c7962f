import { randomUUID } from 'node:crypto';
import { appendFileSync, copyFileSync, existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';

const TURN_USAGE = { input_tokens: 1000, output_tokens: 50 };

/** The scripted agent's conversation file, in Claude Code's format. As in Claude Code, a fork starts as a copy. */
export class Conversation {
  readonly id: string;
  readonly file: string;

  constructor(folder: string, resumedId: string | undefined, fork: boolean) {
    const fileOf = (id: string): string => join(folder, `${id}.jsonl`);
    this.id = resumedId === undefined || fork ? randomUUID() : resumedId;
    this.file = fileOf(this.id);
    mkdirSync(folder, { recursive: true });
    if (resumedId !== undefined && fork && existsSync(fileOf(resumedId))) copyFileSync(fileOf(resumedId), this.file);
  }

  recordTurn(): void {
    this.#record({ message: { id: `msg_${randomUUID()}`, content: [], usage: TURN_USAGE } });
  }

  /** `resetsAt` is in milliseconds since the epoch, or 0 if there is no reset. */
  recordError(error: string, text: string, resetsAt: number): void {
    const quotaLimits = resetsAt ? { resetsAt: resetsAt / 1000 } : undefined;
    this.#record({ isApiErrorMessage: true, error, quotaLimits, message: { content: [{ text }] } });
  }

  #record(fields: object): void {
    appendFileSync(
      this.file,
      `${JSON.stringify({ type: 'assistant', timestamp: new Date().toISOString(), ...fields })}\n`,
    );
  }
}
