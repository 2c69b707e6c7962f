import type { HandlersOf } from '../../api/operations/index.ts';
import type { LazyLinks } from './lazy-links.ts';

export function linkHandlers({ links }: { links: LazyLinks }): HandlersOf<'links'> {
  const setUp = (): Promise<typeof import('./set-up.ts')> => import('./set-up.ts');
  return {
    'links.list': () => links.list(),
    'links.create': async (request) => (await setUp()).createRoom(await links.load(), request),
    'links.join': async (request) => (await setUp()).joinRoom(await links.load(), request),
    'links.pair': async (request) => (await setUp()).addLocalLink(await links.load(), request),
    'links.invite': async ({ link }) => ({ invite: (await links.load()).invite(link) }),
    'links.expose': async ({ link, expose }) => (await links.load()).expose(link, expose),
    'links.leave': async ({ link }) => (await links.load()).leave(link),
    'links.carry': async ({ link, frame }) =>
      (await links.load()).receiveLocalFrame(link, Buffer.from(frame, 'base64')),
  };
}
