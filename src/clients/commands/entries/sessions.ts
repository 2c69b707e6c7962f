import { originOf } from '../../common/connect.ts';
import { describeSessions } from '../../common/describe-teamwork.ts';
import { slashCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, text } from '../parameters.ts';

export const sessionCommands = {
  fresh: slashCommand('Archive the chat and the conversations, and start over', {
    async run({ call, location }) {
      const { id } = await call('sessions.fresh', { origin: originOf(location) });
      return `Started over. /resume ${id} brings the agents back as they were.`;
    },
  }),
  save: slashCommand("Save the agents' conversations, to resume later", {
    params: { name: argument('[session]') },
    quotes: true,
    async run({ call }, values) {
      const { id, name } = await call('sessions.save', values);
      return `Saved. /resume ${name ?? id} comes back to these conversations.`;
    },
  }),
  resume: slashCommand('Bring each agent back into its earlier conversation', {
    params: { name: argument('[session]', { offers: OFFERS.sessions }) },
    quotes: true,
    async run({ call, location }, { name }) {
      const { agents, warnings } = await call('sessions.resume', { name, origin: originOf(location) });
      return [`Resumed ${agents.join(', ')}.`, ...warnings].join('\n');
    },
  }),
  sessions: slashCommand('List the saved sessions', {
    run: async ({ call }) => describeSessions(await call('sessions.list', {})),
  }),
  fork: slashCommand("Start another agent from a copy of one's conversation", {
    params: { name: argument('<name>', { missing: "The agent's name" }), newName: argument('[new-name]') },
    quotes: true,
    run: async ({ call, location }, { name, newName }) =>
      `Forked ${name} as ${(await call('sessions.fork', { name, as: newName, origin: originOf(location) })).name}.`,
  }),
  handoff: slashCommand("Pass an agent's goal, turns, diffs, tasks and reservations to another", {
    params: {
      from: argument('<name>', { missing: 'Who hands over' }),
      to: argument('<to>', { missing: 'Who takes over', offers: OFFERS.agents }),
      note: text('[text]'),
    },
    async run({ call }, values) {
      await call('sessions.handOff', values);
      return `Handed ${values.from}'s work to ${values.to}.`;
    },
  }),
};
