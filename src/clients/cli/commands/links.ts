import { type Command, Option } from 'commander';
import type { InputOf } from '../../../api/operations/index.ts';
import type { Link } from '../../../api/records/links.ts';
import { ColabError, messageOf } from '../../../lib/errors.ts';
import { readNamedFile } from '../../../lib/system/bounded-io.ts';
import { decodeUnicodeOnly } from '../../../lib/text/decode.ts';
import type { Client } from '../../common/connect.ts';
import { describeLink, describeProjects } from '../../common/describe-links.ts';
import { findProjects, hostNameOf, linkProjects } from '../../common/projects.ts';
import { type CommonOptions, type Output, print, subcommand, textOf, wholeNumber, withHub } from '../with-hub.ts';

interface LinkOptions extends CommonOptions {
  name?: string;
  expose?: string[] | 'all';
}

interface RoomOptions extends LinkOptions {
  server: string;
  creds?: string;
  tlsCa?: string;
  tlsCert?: string;
  tlsKey?: string;
}

const WHICH = 'its id or one of its hosts; needless with only one link';

export function addLinkCommands(program: Command): void {
  subcommand(program, 'projects', 'list your running hubs').action(async (options: CommonOptions) => {
    const projects = await findProjects();
    print({ data: projects, text: describeProjects(projects) }, options);
  });
  const link = program.command('link').description('exchange mail with other repositories and machines');
  addJoiningCommands(link);
  addManagingCommands(link);
}

function addJoiningCommands(link: Command): void {
  subcommand(link, 'add <path>', 'link with another repository on this machine, in both directions')
    .option('--name <host>', "what to call the other; its folder's name by default")
    .option('--own-name <host>', 'what the other calls this one')
    .addOption(exposeOption())
    .action((path: string, options: LinkOptions & { ownName?: string }) =>
      withHub(options, async (client) =>
        shown(await linkProjects(client, path, { ...options, expose: exposed(options) })),
      ),
    );
  withRoomOptions(subcommand(link, 'create', 'make a room on a NATS server, and print its invite'))
    .requiredOption('--server <url>', 'nats://host:port or tls://host:port; several with commas')
    .option('--replicas <count>', 'how many servers of a cluster keep the room', wholeNumber)
    .action((options: RoomOptions & { replicas?: number }) =>
      withHub(options, async (client) => {
        const made = await client.call('links.create', {
          ...(await entry(client, options)),
          replicas: options.replicas,
        });
        const advice = 'Whoever has this invite can read the room and write to your agents. Join with:';
        return { data: made, text: `${describeLink(made)}\n\n${advice}\n\ncolab link join ${made.invite}` };
      }),
    );
  withRoomOptions(subcommand(link, 'join <invite>', 'join a room; - reads the invite from standard input'))
    .option('--server <url>', "in place of the invite's, such as with a user and password")
    .action((invite: string, options: RoomOptions) =>
      withHub(options, async (client) =>
        shown(await client.call('links.join', { ...(await entry(client, options)), invite: await textOf([invite]) })),
      ),
    );
}

function addManagingCommands(link: Command): void {
  subcommand(link, 'list', 'show the links, their health and their agents').action((options: CommonOptions) =>
    withHub(options, async ({ call }) => {
      const links = await call('links.list', {});
      const none = 'No links. Make one with "colab link add PATH" or "colab link create --server URL".';
      return { data: links, text: links.map(describeLink).join('\n\n') || none };
    }),
  );
  subcommand(link, 'expose', 'choose who can be reached from the other side')
    .argument('<names>', 'names with commas between them, or all, or none', names)
    .option('--link <link>', WHICH)
    .action((expose: LinkOptions['expose'], options: CommonOptions & { link?: string }) =>
      withHub(options, async ({ call }) =>
        shown(await call('links.expose', { link: options.link, expose: exposed({ expose }) })),
      ),
    );
  subcommand(link, 'invite', "print a room's invite again")
    .argument('[link]', WHICH)
    .action((name: string | undefined, options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const data = await call('links.invite', { link: name });
        return { data, text: data.invite };
      }),
    );
  subcommand(link, 'leave', 'end a link, and delete its keys')
    .argument('[link]', WHICH)
    .action((name: string | undefined, options: CommonOptions) =>
      withHub(options, async ({ call }) => {
        const left = await call('links.leave', { link: name });
        return { data: left, text: `Left ${left.address}.${left.connected ? '' : ' It is down, so nobody was told.'}` };
      }),
    );
}

function withRoomOptions(command: Command): Command {
  return command
    .option('--name <host>', "what the others call this hub; its folder's name by default")
    .addOption(exposeOption())
    .option('--creds <file>', 'NATS credentials')
    .option('--tls-ca <file>', "the authority that signed the server's certificate")
    .option('--tls-cert <file>', 'a client certificate')
    .option('--tls-key <file>', "the client certificate's key");
}

function exposeOption(): Option {
  return new Option('--expose <names>', 'who here can be reached; everyone by default').argParser(names);
}

function names(text: string): string[] | 'all' {
  if (text === 'all') return text;
  return text === 'none' ? [] : text.split(',');
}

function exposed({ expose }: LinkOptions): string[] | null {
  return Array.isArray(expose) ? expose : null;
}

async function entry({ place }: Client, options: RoomOptions): Promise<InputOf<'links.create'>> {
  const { server, name = hostNameOf(place.root), creds, tlsCa, tlsCert, tlsKey } = options;
  const login = {
    creds: await contentOf(creds),
    ca: await contentOf(tlsCa),
    cert: await contentOf(tlsCert),
    key: await contentOf(tlsKey),
  };
  return { server, name, expose: exposed(options), login };
}

async function contentOf(file: string | undefined): Promise<string | undefined> {
  try {
    return file === undefined ? undefined : decodeUnicodeOnly(await readNamedFile(file));
  } catch (error) {
    throw new ColabError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}

function shown(link: Link): Output {
  return { data: link, text: describeLink(link) };
}
