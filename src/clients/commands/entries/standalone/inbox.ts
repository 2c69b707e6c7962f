import type { DeliveredMessage } from '../../../../api/records/mail.ts';
import { indent, pluralize } from '../../../../lib/text/phrases.ts';
import { printable } from '../../../../lib/text/printable.ts';
import type { Client } from '../../../common/connect.ts';
import { describeMessage } from '../../../common/describe.ts';
import type { Output } from '../../define.ts';
import { asJson, warn } from '../../shell/output.ts';

const PAGE = { bytes: 1024 * 1024 };

interface InboxOptions {
  json?: boolean;
  wait?: number;
  limit: number;
}

/** Takes a page of mail only once the page before is printed, so a reader that stops early leaves the rest unread. */
export async function printInbox(
  { connection }: Client,
  { wait, limit, json }: InboxOptions,
): Promise<Output | undefined> {
  let page = await connection.page('mail.inbox', { waitSeconds: wait, limit }, PAGE);
  if (page.items.length === 0) return { data: [], text: 'No unread mail.' };
  const [opening, separator, closing] = json ? ['[', ',', ']\n'] : ['', '\n\n', '\n'];
  try {
    for (let taken = 0; page.items.length > 0; ) {
      await write((taken === 0 ? opening : separator) + page.items.map(json ? asJson : asText).join(separator));
      taken += page.items.length;
      if (page.more === 0 || taken >= limit) break;
      page = await connection.page('mail.inbox', { limit: limit - taken }, PAGE);
    }
  } finally {
    await write(closing);
  }
  if (page.more > 0 && !json) warn([`${pluralize(page.more, 'more message is', 'more messages are')} unread.`]);
  return undefined;
}

function asText(message: DeliveredMessage): string {
  return printable([describeMessage(message), indent(message.attachments)].join('\n').trimEnd());
}

/** Never resolves if the write fails, since a failed write ends the process. */
function write(text: string): Promise<void> {
  return new Promise((resolve) => process.stdout.write(text, (error) => error || resolve()));
}
