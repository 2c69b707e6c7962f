import * as z from 'zod';
import { ColabError } from '../../../lib/errors.ts';

const PREFIX = 'colab1.';
const invite = z.object({ server: z.string(), roomKey: z.base64url().length(43) });

/** An invite holds the server's URL, without its login, and the room's key. */
export function writeInvite(server: string, roomKey: string): string {
  return PREFIX + Buffer.from(JSON.stringify({ server: withoutLogin(server), roomKey })).toString('base64url');
}

export function readInvite(text: string): z.infer<typeof invite> {
  try {
    return invite.parse(JSON.parse(Buffer.from(text.replace(PREFIX, ''), 'base64url').toString()));
  } catch {
    throw new ColabError(
      `That is not an invite. Copy all of what "colab link create" printed, from "${PREFIX}".`,
      'usage',
    );
  }
}

/** Parses one URL, or a cluster's URLs with commas between them. */
export function serverUrls(server: string): URL[] {
  return server.split(',').map((text) => {
    const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
    if (url?.hostname && ['nats:', 'tls:'].includes(url.protocol)) return url;
    throw new ColabError('The server must be a URL such as nats://host:4222 or tls://host:4222.', 'usage');
  });
}

export function withoutLogin(server: string): string {
  return serverUrls(server)
    .map(({ protocol, host }) => `${protocol}//${host}`)
    .join(',');
}
