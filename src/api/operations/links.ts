import * as z from 'zod';
import { mentionableName } from '../names.ts';
import type { Link } from '../records/links.ts';
import { operation, typedName } from './define.ts';

const expose = z.array(typedName.pipe(mentionableName)).max(200).nullable().default(null);
const membership = { name: mentionableName, expose };
/** The contents of the credentials and TLS files. */
const login = z.object({ creds: z.string(), ca: z.string(), cert: z.string(), key: z.string() }).partial().default({});
/** A link's id, or the name of one of its hosts. It may be left out when there is only one link. */
const link = typedName.optional();

export const linkOperations = {
  'links.list': operation('anyone', {}).returns<Link[]>(),
  'links.create': operation('operator', {
    ...membership,
    login,
    server: z.string(),
    replicas: z.int().min(1, 'must be 1 to 5').max(5, 'must be 1 to 5').default(1),
  }).returns<Link & { invite: string }>(),
  'links.join': operation('operator', {
    ...membership,
    login,
    invite: z.string().trim(),
    server: z.string().optional(),
  }).returns<Link>(),
  /** Sets up one end of a local link. The client calls both hubs, so that each checks that the caller is the human. */
  'links.pair': operation('operator', {
    ...membership,
    root: z.string(),
    otherName: mentionableName,
    roomKey: z.base64url().length(43),
    replace: z.boolean().default(false),
  }).returns<Link>(),
  'links.invite': operation('operator', { link }).returns<{ invite: string }>(),
  'links.expose': operation('operator', { link, expose }).returns<Link>(),
  'links.leave': operation('operator', { link }).returns<Link>(),
  /** Takes a frame from the hub at the other end of a local link. The frame's signature proves who sent it. */
  'links.carry': operation('anyone', { link: z.string(), frame: z.string() }).returns(),
};
