import * as z from 'zod';
import { mentionableName } from '../names.ts';
import type { Link } from '../records/links.ts';
import { operation, typedName } from './define.ts';

const expose = z.array(typedName.pipe(mentionableName)).max(200).nullable().default(null);
const membership = { name: mentionableName, expose };
/** The files' contents. */
const login = z.object({ creds: z.string(), ca: z.string(), cert: z.string(), key: z.string() }).partial().default({});
/** Its id, or the name of one of its hosts. It may be left out when there is only one. */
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
  /** One end of a local link. The client sets up both, so that each hub checks that it is the human. */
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
  /** From the hub at the other end of a local link. The frame proves who sent it. */
  'links.carry': operation('anyone', { link: z.string(), frame: z.string() }).returns(),
};
