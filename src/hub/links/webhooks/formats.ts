import { WEB_ADDRESS } from '../../../lib/text/markdown-inline.ts';
import type { Webhook } from '../../../settings/schema.ts';

export interface Notification {
  event: Webhook['events'][number];
  /** The id of the request, the message or the flow. */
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
const MAX_DISCORD_LENGTH = 2000;
// `<` starts mentions, times and custom emoji, and `:` an emoji's name or an address. The rest is its Markdown.
const DISCORD_MARKUP = /[\\*_~`|[\]<]|@(?=everyone|here)|:(?=[\w+-]+:|\/\/)|(?<=^\s*)[#>-]|(?<=^\s*\d+)\.(?=\s)/;
const DISCORD_ESCAPED = new RegExp(`(${WEB_ADDRESS.source})|${DISCORD_MARKUP.source}`, 'gm');

const jsonPost = (value: object): PostContent => ({
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

/** The request for each service. An agent writes the text, so no service may read mentions in it or fetch its links. */
export const FORMATS: Record<Webhook['format'], (notification: Notification, webhook: Webhook) => PostContent> = {
  json: (notification) => jsonPost({ ...notification, text: truncate(notification.text, 16_000) }),
  slack: ({ title, text }) =>
    jsonPost({
      text: truncate(`${title}\n${text}`, 4000).replace(/[&<>]/g, (character) => SLACK_ESCAPES[character] ?? ''),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    }),
  discord: ({ title, text }) =>
    jsonPost({
      content: discordContent(`${title}\n${text}`),
      allowed_mentions: { parse: [] },
      flags: DISCORD_SUPPRESS_EMBEDS,
    }),
  // Outside a `pre` block, Telegram makes a mention of `@ann` and a button of `/stop`, even in plain text.
  telegram: ({ title, text }, { chat_id }) => {
    const message = truncate(`${title}\n${text}`.trimEnd(), 4096);
    return jsonPost({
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

/**
 * Escapes Discord's markup and cuts the text to fit. Discord's limit counts the escapes, and a cut must not split one.
 */
function discordContent(text: string): string {
  // Discord would show a backslash inside an address, and takes `<address>` as it is.
  const escaped = (length: number): string =>
    truncate(text, length).replace(DISCORD_ESCAPED, (match, address) => (address ? `<${address}>` : `\\${match}`));
  for (let length = MAX_DISCORD_LENGTH; ; ) {
    const content = escaped(length);
    if (content.length <= MAX_DISCORD_LENGTH) return content;
    length -= Math.ceil((content.length - MAX_DISCORD_LENGTH) / 2);
  }
}

function truncate(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
