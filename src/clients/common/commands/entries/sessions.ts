import { originOf } from '../../connect.ts';
import { describeAgents } from '../../describe.ts';
import { describeReport, describeRuns, describeSessions } from '../../describe-teamwork.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, required, type SlashCommand, wordsOf } from '../slash-arguments.ts';

export const sessionCommands: SlashCommand[] = [
  {
    name: 'status',
    args: '',
    summary: 'Show the agents, the running flows and the usage',
    async run({ call }) {
      const [{ agents }, flows, usage] = await Promise.all([
        call('hub.status', {}),
        call('flows.list', { running: true }),
        call('usage.report', {}),
      ]);
      return [describeAgents(agents), ...(flows.length > 0 ? [describeRuns(flows)] : []), describeReport(usage)].join(
        '\n\n',
      );
    },
  },
  {
    name: 'fresh',
    args: '',
    summary: 'Archive the chat and the conversations, and start over',
    run: async ({ call, place }) =>
      `Started over. /resume ${(await call('sessions.fresh', { origin: originOf(place) })).id} brings the agents back as they were.`,
  },
  {
    name: 'save',
    args: '[SESSION]',
    summary: "Save the agents' conversations, to resume later",
    async run({ call }, rest) {
      const { id, name } = await call('sessions.save', { name: wordsOf(rest)[0] });
      return `Saved. /resume ${name ?? id} comes back to these conversations.`;
    },
  },
  {
    name: 'resume',
    args: '[SESSION]',
    summary: 'Bring each agent back into its earlier conversation',
    offers: (earlier) => earlier.length === 0 && OFFERS.sessions,
    async run({ call, place }, rest) {
      const { agents, warnings } = await call('sessions.resume', { name: wordsOf(rest)[0], origin: originOf(place) });
      return [`Resumed ${agents.join(', ')}.`, ...warnings].join('\n');
    },
  },
  {
    name: 'sessions',
    args: '',
    summary: 'List the saved sessions',
    run: async ({ call }) => describeSessions(await call('sessions.list', {})),
  },
  {
    name: 'fork',
    args: 'NAME [NEW-NAME]',
    summary: "Start another agent from a copy of one's conversation",
    async run({ call, place }, rest) {
      const [name, as] = wordsOf(rest);
      const request = { name: required(name, "The agent's name"), as, origin: originOf(place) };
      return `Forked ${name} as ${(await call('sessions.fork', request)).name}.`;
    },
  },
  {
    name: 'handoff',
    args: 'NAME TO [TEXT]',
    summary: "Pass an agent's goal, turns, diffs, tasks and reservations to another",
    offers: (earlier) => earlier.length === 1 && OFFERS.agents,
    async run({ call }, rest) {
      const [from, more] = firstWord(rest);
      const [to, note] = firstWord(more);
      await call('sessions.handOff', {
        from: required(from, 'Who hands over'),
        to: required(to, 'Who takes over'),
        note,
      });
      return `Handed ${from}'s work to ${to}.`;
    },
  },
];
