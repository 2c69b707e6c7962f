import { pluralize } from './phrases.ts';
import { redact } from './redact.ts';

/** Takes the secrets out of records before they are formatted, and counts them. */
export class Redactor {
  secrets = 0;

  constructor(private readonly isOn: boolean) {}

  get summary(): string {
    return this.isOn ? `with ${pluralize(this.secrets, 'secret')} redacted` : 'not redacted';
  }

  clean<Records>(records: Records): Records {
    return this.isOn
      ? JSON.parse(JSON.stringify(records, (_, value) => (typeof value === 'string' ? this.text(value) : value)))
      : records;
  }

  text(text: string): string {
    if (!this.isOn) return text;
    const redacted = redact(text);
    this.secrets += redacted.secrets;
    return redacted.text;
  }
}
