import { linesOf } from '../lines.ts';

const MAX_LINE_LENGTH = 2000;
const MAX_VALUES = 100;
const SECRET_ASSIGNMENT =
  /(?:key|secret|token|pass|pw|credential|auth|salt|dsn)[\w.-]{0,40}["']?[ \t]{0,8}(?:=>|[:=])[ \t]{0,8}["']?([^\s"',;]{8,})/i;
const PASSWORD_IN_URL = /:\/\/[^\s:/@]{0,256}:([^\s@]{8,})@/;
const PLACEHOLDER = /^[$<{[/.~]|^https?:|example|your|change.?(me|this)|placeholder|dummy|xxx|^(password|secret)\d*$/i;

/** The keys and passwords in a settings file: values so particular that they would not occur elsewhere by chance. */
export function secretValuesIn(content: Buffer): string[] {
  const lines = [...linesOf(content)].filter((line) => line.length <= MAX_LINE_LENGTH);
  const values = lines.flatMap((line) => (PASSWORD_IN_URL.exec(line) ?? SECRET_ASSIGNMENT.exec(line))?.[1] ?? []);
  const looksRandom = (value: string): boolean => /[a-z]/i.test(value) && (/\d/.test(value) || value.length >= 16);
  return values.filter((value) => looksRandom(value) && !PLACEHOLDER.test(value)).slice(0, MAX_VALUES);
}
