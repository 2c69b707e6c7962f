import type { ParsedInputOf } from '../../api/operations/index.ts';
import type { Link, Retention } from '../../api/records/links.ts';
import { ColabError, messageOf } from '../../lib/errors.ts';
import { waitUntil } from '../../lib/system/wait.ts';
import type { Links } from './links.ts';
import { FrameCipher, newRoomKey, newSigningKey, roomNameOf } from './protocol/frame-cipher.ts';
import { readInvite, withoutLogin } from './protocol/invite.ts';
import type { Secrets } from './storage/secrets.ts';
import type { NatsRoom } from './transports/nats.ts';
import { FrameRefusedError } from './transports/transport.ts';

const CATCH_UP_TIMEOUT_MS = 10_000;

type RoomAccess = Omit<ParsedInputOf<'links.create'>, 'replicas'> & { roomKey: string };

export async function createRoom(
  links: Links,
  request: ParsedInputOf<'links.create'>,
): Promise<Link & { invite: string }> {
  const link = await enterRoom(links, { ...request, roomKey: newRoomKey() }, (room) => room.create(request.replicas));
  return { ...link, invite: links.invite(link.id) };
}

export function joinRoom(links: Links, request: ParsedInputOf<'links.join'>): Promise<Link> {
  const { server, roomKey } = readInvite(request.invite);
  if (links.table.find(linkIdOf(roomKey))) throw new ColabError('This hub has joined that room already.');
  return enterRoom(links, { ...request, roomKey, server: request.server ?? server });
}

export function addLocalLink(links: Links, request: ParsedInputOf<'links.pair'>): Link {
  const { root, roomKey, name, otherName, expose, replace } = request;
  const earlier = links.table.all().find(({ address }) => address === root);
  if (earlier && !replace)
    throw new ColabError(`${root} is linked already. To start over, run "colab link leave ${earlier.id}".`);
  if (earlier) links.remove(earlier.id);
  if (links.table.findPeer(otherName))
    throw new ColabError(
      `A linked host is called ${otherName} already. Choose another with ${replace ? '--own-name' : '--name'}.`,
    );
  const id = linkIdOf(roomKey);
  links.add(
    { id, kind: 'local', address: root, name, expose },
    { roomKey, signingKey: newSigningKey(), address: root, login: {} },
  );
  return links.get(id);
}

async function enterRoom(links: Links, access: RoomAccess, prepare?: (room: NatsRoom) => Promise<void>): Promise<Link> {
  const { roomKey, server, login, name, expose } = access;
  const [id, address] = [linkIdOf(roomKey), withoutLogin(server)];
  const secrets: Secrets = { roomKey, signingKey: newSigningKey(), address: server, login };
  const { NatsRoom } = await import('./transports/nats.ts');
  let room: NatsRoom | undefined;
  let claimedAt: number;
  let retention: Retention;
  try {
    room = await NatsRoom.connect(secrets, roomNameOf(roomKey));
    await prepare?.(room);
    claimedAt = await claimName(room, new FrameCipher(secrets), name);
    ({ retention } = await room.extent());
  } catch (error) {
    if (error instanceof ColabError) throw error;
    if (error instanceof FrameRefusedError) throw new ColabError(`${address} refuses to store more: ${error.message}.`);
    const advice = 'Check the invite or URL, that it runs with JetStream (-js), and --creds and --tls-ca.';
    throw new ColabError(`Cannot use ${address}: ${messageOf(error)}. ${advice}`);
  } finally {
    room?.close();
  }
  links.add({ id, kind: 'nats', address, name, expose }, secrets);
  links.expiry.noteRetention(id, retention);
  await waitUntil(() => links.cursorOf(id) > claimedAt, CATCH_UP_TIMEOUT_MS);
  return links.get(id);
}

/**
 * Claims a host name in a room, and returns the claim's position in the stream. The first claim in the stream wins,
 * even if two hubs ask at once.
 */
async function claimName(room: NatsRoom, cipher: FrameCipher, name: string): Promise<number> {
  const { stream } = await room.end();
  const claimedAt = await room.publish(cipher.encrypt(name, []));
  await room.read({ stream, cursor: 0 }, (frame, { cursor }) => {
    if (cursor >= claimedAt) return true;
    const packet = cipher.decrypt(frame);
    if (packet?.host !== name && !packet?.taken?.includes(name)) return false;
    throw new ColabError(`The name ${name} is taken in this room. Choose another with --name.`);
  });
  return claimedAt;
}

function linkIdOf(roomKey: string): string {
  return roomNameOf(roomKey).slice(0, 8);
}
