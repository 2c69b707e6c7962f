import * as z from 'zod';
import type { InputOf } from '../../../api/operations/index.ts';
import { fencedCodeBlock } from '../../../lib/text/phrases.ts';
import type { ReconnectingClient } from '../../common/reconnecting-client.ts';
import {
  type AuthenticatedRequest,
  decodePathSegment,
  isJson,
  readJson,
  readText,
  requireAgent,
  requireMethod,
  sendJson,
} from '../http.ts';

const text = z.string().optional();
// Senders that were written for Slack call the body `text`.
const textPayloadSchema = z.object({ body: text, text, subject: text, importance: text });

/** Answers `/hooks/CHANNEL`: posts what a service such as CI sent to that channel, as the token's agent. */
export async function serveIncomingWebhook(
  { request, response, bearer }: AuthenticatedRequest,
  channel: string,
  client: ReconnectingClient,
): Promise<void> {
  requireMethod(request, 'POST');
  requireAgent(bearer);
  const to = [`#${decodePathSegment(channel)}`];
  const content = isJson(request) ? contentOf(await readJson(request)) : { body: await readText(request) };
  sendJson(response, 201, await client.call('mail.send', { ...content, to, literal: true }));
}

/** A payload in some service's own shape is passed on whole, for the agents to read. */
function contentOf(payload: unknown): InputOf<'mail.send'> {
  const { data } = textPayloadSchema.safeParse(payload);
  const body = data?.body ?? data?.text;
  if (body !== undefined) return { body, subject: data?.subject, importance: data?.importance };
  const json = JSON.stringify(payload, null, 2);
  return { body: json === '{}' ? '' : fencedCodeBlock(json, 'json') };
}
