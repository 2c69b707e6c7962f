import { describeLink, describeProjects } from '../../common/describe-links.ts';
import { exposedNames } from '../../common/exposed-names.ts';
import { shellCommand, standaloneCommand } from '../define.ts';
import { argument, json, option, type Values, wholeNumber } from '../parameters.ts';

const WHICH_LINK = 'its id or one of its hosts; needless with only one link';

const link = argument('[link]', { help: WHICH_LINK });
const expose = option('--expose <names>', 'who here can be reached; everyone by default');
const roomParams = {
  name: option('--name <host>', "what the others call this hub; its folder's name by default"),
  expose,
  creds: option('--creds <file>', 'NATS credentials'),
  tlsCa: option('--tls-ca <file>', "the authority that signed the server's certificate"),
  tlsCert: option('--tls-cert <file>', 'a client certificate'),
  tlsKey: option('--tls-key <file>', "the client certificate's key"),
};

export type RoomOptions = Values<typeof roomParams>;

export const linkCommands = {
  projects: standaloneCommand('list your running hubs', {
    params: { json },
    async run() {
      const projects = await (await import('../../common/projects.ts')).findProjects();
      return { data: projects, text: describeProjects(projects) };
    },
  }),
  link: standaloneCommand('exchange mail with other repositories and machines', {}),
  'link add': shellCommand('link with another repository on this machine, in both directions', {
    params: {
      path: argument('<path>'),
      json,
      name: option('--name <host>', "what to call the other; its folder's name by default"),
      ownName: option('--own-name <host>', 'what the other calls this one'),
      expose,
    },
    run: async (client, values) => (await import('../../common/projects.ts')).linkProjects(client, values),
    describe: describeLink,
  }),
  'link create': shellCommand('make a room on a NATS server, and print its invite', {
    params: {
      json,
      ...roomParams,
      server: option('--server <url>', 'nats://host:port or tls://host:port; several with commas', { required: true }),
      replicas: option('--replicas <count>', 'how many servers of a cluster keep the room', { parse: wholeNumber }),
    },
    run: async (client, values) => (await import('./standalone/links.ts')).createRoom(client, values),
    describe: (room) =>
      `${describeLink(room)}\n\nWhoever has this invite can read the room and write to your agents. Join with:\n\ncolab link join ${room.invite}`,
  }),
  'link join': shellCommand('join a room; - reads the invite from standard input', {
    params: {
      invite: argument('<invite>'),
      json,
      ...roomParams,
      server: option('--server <url>', "in place of the invite's, such as with a user and password"),
    },
    run: async (client, values) => (await import('./standalone/links.ts')).joinRoom(client, values),
    describe: describeLink,
  }),
  'link list': shellCommand('show the links, their health and their agents', {
    run: ({ call }) => call('links.list', {}),
    describe: (links) =>
      links.map(describeLink).join('\n\n') ||
      'No links. Make one with "colab link add PATH" or "colab link create --server URL".',
  }),
  'link expose': shellCommand('choose who can be reached from the other side', {
    params: {
      names: argument('<names>', { help: 'names with commas between them, or all, or none' }),
      json,
      link: option('--link <link>', WHICH_LINK),
    },
    run: ({ call }, values) => call('links.expose', { link: values.link, expose: exposedNames(values.names) }),
    describe: describeLink,
  }),
  'link invite': shellCommand("print a room's invite again", {
    params: { link },
    run: ({ call }, values) => call('links.invite', values),
    describe: ({ invite }) => invite,
  }),
  'link leave': shellCommand('end a link, and delete its keys', {
    params: { link },
    run: ({ call }, values) => call('links.leave', values),
    describe: ({ address, connected }) => `Left ${address}.${connected ? '' : ' It is down, so nobody was told.'}`,
  }),
};
