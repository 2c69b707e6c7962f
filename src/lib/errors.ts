/** `usage` is a malformed request, and `refused` a well-formed one that cannot be carried out. */
export type ErrorCode = 'usage' | 'refused' | 'no-hub' | 'internal';

/** An error whose message is written for the user: it is shown as it is, with no stack. */
export class ColabError extends Error {
  readonly code: ErrorCode;

  constructor(message: string, code: ErrorCode = 'refused') {
    super(message);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const MAX_MESSAGE_LENGTH = 16_000;

/** The error's message, cut to a size that fits in a reply. It may quote its input, which can be megabytes long. */
export function boundedMessageOf(error: unknown): string {
  const message = messageOf(error);
  return message.length <= MAX_MESSAGE_LENGTH ? message : `${message.slice(0, 500)}…${message.slice(-500)}`;
}

/** The `code` of a system error, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
