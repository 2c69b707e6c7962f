import { describeContinued, describeGrants, describeHalt } from '../../describe.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, flagsOf, required, type SlashCommand } from '../slash-arguments.ts';

const WHOLE_ID = /^[0-9a-z]{12}$/i;

export const gateCommands: SlashCommand[] = [
  {
    name: 'approve',
    args: '[ID] [--always]',
    summary: 'Let a held call run, once or until its agent stops',
    offers: (earlier) => earlier.length === 0 && OFFERS.requests,
    async run(client, rest) {
      const { values, positionals } = flagsOf(rest, { always: { type: 'boolean' } });
      const { agent, subject } = await client.call('approvals.approve', { id: positionals[0], ...values });
      return `Approved for ${agent}: ${subject}`;
    },
  },
  {
    name: 'deny',
    args: '[ID] [REASON]',
    summary: 'Refuse a held call, telling the agent why',
    offers: (earlier) => earlier.length === 0 && OFFERS.requests,
    async run(client, rest) {
      const [word, afterWord] = firstWord(rest);
      const pending = await client.call('approvals.list', {});
      const isId =
        (WHOLE_ID.test(word) && /\d/.test(word)) || (word.length >= 3 && pending.some(({ id }) => id.startsWith(word)));
      const { agent, subject } = await client.call(
        'approvals.deny',
        isId ? { id: word, reason: afterWord } : { reason: rest },
      );
      return `Denied for ${agent}: ${subject}`;
    },
  },
  {
    name: 'grants',
    args: '',
    summary: 'List the commands that agents may repeat',
    run: async ({ call }) => describeGrants(await call('grants.list', {})),
  },
  {
    name: 'revoke',
    args: 'ID',
    summary: 'Take a grant back',
    offers: (earlier) => earlier.length === 0 && OFFERS.grants,
    run: async ({ call }, rest) =>
      `Revoked: ${(await call('grants.revoke', { id: required(firstWord(rest)[0], "The grant's id") })).command}`,
  },
  {
    name: 'halt',
    args: '[--kill]',
    summary: 'Interrupt every agent and deny every tool call',
    async run({ call }, rest) {
      const { kill } = flagsOf(rest, { kill: { type: 'boolean' } }).values;
      return describeHalt((await call('hub.halt', { kill })).agents, kill);
    },
  },
  {
    name: 'continue',
    args: '',
    summary: 'Let the agents go on after a halt or a pause',
    run: async ({ call }) => describeContinued(await call('hub.continue', {})),
  },
];
