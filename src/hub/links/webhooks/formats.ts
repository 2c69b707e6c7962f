import { WEB_ADDRESS } from '../../../lib/text/markdown-inline.ts';
import type { Webhook } from '../../../settings/schema.ts';

export interface Notification {
  event: Webhook['events'][number];
  /** Of the request, the message or the flow. */
  id: string;
  at: string;
  project: string;
  agent: string | null;
  title: string;
  text: string;
}

export interface PostContent {
  headers: Record<string, string>;
  body: string;
}

const SLACK_ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
const DISCORD_SUPPRESS_EMBEDS = 4;
const DISCORD_LIMIT = 2000;
// `<` starts mentions, times and custom emoji, and `:` an emoji's name or an address. The rest is its Markdown.
const DISCORD_MARKUP = /[\\*_~`|[\]<]|@(?=everyone|here)|:(?=[\w+-]+:|\/\/)|(?<=^\s*)[#>-]|(?<=^\s*\d+)\.(?=\s)/;
const DISCORD_ESCAPED = new RegExp(`(${WEB_ADDRESS.source})|${DISCORD_MARKUP.source}`, 'gm');

const json = (value: object): PostContent => ({
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

/** An agent writes the text, so no service may read it as mentions, or fetch the links in it. */
export const FORMATS: Record<Webhook['format'], (notification: Notification, webhook: Webhook) => PostContent> = {
  json: (notification) => json({ ...notification, text: clipped(notification.text, 16_000) }),
  slack: ({ title, text }) =>
    json({
      text: clipped(`${title}\n${text}`, 4000).replace(/[&<>]/g, (character) => SLACK_ESCAPES[character] ?? ''),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    }),
  discord: ({ title, text }) =>
    json({
      content: discordContent(`${title}\n${text}`),
      allowed_mentions: { parse: [] },
      flags: DISCORD_SUPPRESS_EMBEDS,
    }),
  // Outside a `pre` block, Telegram makes a mention of `@ann` and a button of `/stop`, even in plain text.
  telegram: ({ title, text }, { chat_id }) => {
    const message = clipped(`${title}\n${text}`.trimEnd(), 4096);
    return json({
      chat_id,
      text: message,
      entities: [{ type: 'pre', offset: 0, length: message.length }],
      link_preview_options: { is_disabled: true },
    });
  },
  // The limit is in bytes, and a longer message would become an attachment.
  // A header holds only ASCII, and ntfy decodes what follows a `=?` in it.
  ntfy: ({ event, title, text }) => ({
    headers: {
      'content-type': 'text/plain; charset=utf-8',
      title:
        /^[ -~]*$/.test(title) && !title.includes('=?')
          ? title
          : `=?UTF-8?B?${Buffer.from(title).toString('base64')}?=`,
      priority: event === 'flow' ? 'default' : 'high',
    },
    body:
      Buffer.byteLength(text) <= 4000
        ? text
        : `${Buffer.from(text)
            .subarray(0, 4000)
            .toString()
            .replace(/\ufffd$/, '')}…`,
  }),
};

/** The limit counts the escapes, and a cut must not split one. */
function discordContent(text: string): string {
  // Discord would show a backslash inside an address, and takes `<address>` as it is.
  const escaped = (length: number): string =>
    clipped(text, length).replace(DISCORD_ESCAPED, (match, address) => (address ? `<${address}>` : `\\${match}`));
  for (let length = DISCORD_LIMIT; ; ) {
    const content = escaped(length);
    if (content.length <= DISCORD_LIMIT) return content;
    length -= Math.ceil((content.length - DISCORD_LIMIT) / 2);
  }
}

function clipped(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
