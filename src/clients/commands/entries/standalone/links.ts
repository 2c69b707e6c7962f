import type { InputOf, OutputOf } from '../../../../api/operations/index.ts';
import type { Link } from '../../../../api/records/links.ts';
import { ColabError, messageOf } from '../../../../lib/errors.ts';
import { readFileOrPipe } from '../../../../lib/system/bounded-io.ts';
import { decodeUnicodeOnly } from '../../../../lib/text/decode.ts';
import type { Client } from '../../../common/connect.ts';
import { exposedNames } from '../../../common/exposed-names.ts';
import { hostNameOf } from '../../../common/projects.ts';
import { textWithStandardInput } from '../../shell/standard-input.ts';
import type { RoomOptions } from '../links.ts';

export async function createRoom(
  client: Client,
  options: RoomOptions & { server: string; replicas?: number },
): Promise<OutputOf<'links.create'>> {
  const { server, replicas } = options;
  return client.call('links.create', { ...(await membership(client, options)), server, replicas });
}

export async function joinRoom(
  client: Client,
  options: RoomOptions & { server?: string; invite: string },
): Promise<Link> {
  const request = { ...(await membership(client, options)), server: options.server };
  return client.call('links.join', { ...request, invite: await textWithStandardInput([options.invite]) });
}

async function membership(
  { location }: Client,
  options: RoomOptions,
): Promise<Omit<InputOf<'links.create'>, 'server'>> {
  const { expose, name = hostNameOf(location.root), creds, tlsCa, tlsCert, tlsKey } = options;
  const login = {
    creds: await contentOf(creds),
    ca: await contentOf(tlsCa),
    cert: await contentOf(tlsCert),
    key: await contentOf(tlsKey),
  };
  return { name, expose: exposedNames(expose), login };
}

async function contentOf(file: string | undefined): Promise<string | undefined> {
  try {
    return file === undefined ? undefined : decodeUnicodeOnly(await readFileOrPipe(file));
  } catch (error) {
    throw new ColabError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}
