import type { Client } from '../../common/connect.ts';
import { describeApproval, describeContinued, describeGrants, describeHalt } from '../../common/describe.ts';
import { describeUnknownAgent } from '../../common/unknown-names.ts';
import { command, shellCommand, standaloneCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, flag, json, limit, option, type Values } from '../parameters.ts';
import { firstWord } from '../slash-arguments.ts';

const WHOLE_ID = /^[0-9a-z]{12}$/i;

const requestId = argument('<id>', { optionalInSlash: true, offers: OFFERS.requests });

const checkParams = {
  words: argument('[command...]'),
  stdin: flag('--stdin', 'read JSON Lines of {"command": …}, and print a JSON line for each'),
  agent: option('--agent <name>', "apply this agent's rules", { offers: OFFERS.agents }),
  role: option('--role <role>', "apply this role's rules", { offers: OFFERS.roles }),
  json,
};
export type CheckOptions = Values<typeof checkParams>;

export const gateCommands = {
  approvals: shellCommand('list the calls that wait for you', {
    run: ({ call }) => call('approvals.list', {}),
    describe: (pending) => pending.map(describeApproval).join('\n\n') || 'No request is waiting.',
  }),
  approve: command('let a held call run, once', {
    params: { id: requestId, always: flag('--always', 'let the agent repeat that exact command until it stops') },
    run: ({ call }, values) => call('approvals.approve', values),
    describe: ({ agent, subject }) => `Approved for ${agent}: ${subject}`,
    slash: { summary: 'Let a held call run, once or until its agent stops' },
  }),
  deny: command('refuse a held call', {
    params: { id: requestId, reason: option('--reason <text>', 'what to tell the agent') },
    run: ({ call }, values) => call('approvals.deny', values),
    describe: ({ agent, subject }) => `Denied for ${agent}: ${subject}`,
    slash: {
      usage: '[ID] [REASON]',
      summary: 'Refuse a held call, telling the agent why',
      parse: (typed, _, client) => parseIdAndReason(typed, client),
    },
  }),
  halt: command('interrupt every agent and deny every tool call', {
    params: { kill: flag('--kill', 'also end the agents, and all they started') },
    run: ({ call }, values) => call('hub.halt', values),
    describe: ({ agents }, { kill }) => describeHalt(agents, kill),
  }),
  continue: command('let the agents go on after a halt or a pause', {
    run: ({ call }) => call('hub.continue', {}),
    describe: describeContinued,
  }),
  audit: shellCommand('list the calls that were held or denied, and who decided', {
    params: { agent: option('--agent <name>', "only this agent's", { offers: OFFERS.agents }), limit },
    run: ({ call }, values) => call('approvals.audit', values),
    describe: async (decided, { agent }, { call }) =>
      decided.map(describeApproval).join('\n\n') ||
      (await describeUnknownAgent(call, agent)) ||
      'No call has been held.',
  }),
  grants: command('list the commands that agents may repeat', {
    run: ({ call }) => call('grants.list', {}),
    describe: describeGrants,
  }),
  revoke: command('take a grant back', {
    params: { id: argument('<id>', { missing: "The grant's id", offers: OFFERS.grants }) },
    run: ({ call }, values) => call('grants.revoke', values),
    describe: (grant) => `Revoked for ${grant.agent}: ${grant.command}`,
    slash: { describe: (grant) => `Revoked: ${grant.command}` },
  }),
  check: standaloneCommand("explain the gate's verdict on a command, without running it", {
    params: checkParams,
    // So that `colab check git push --force` needs no quotes.
    allowsUnknownOptions: true,
    run: async (values) => (await import('./standalone/check.ts')).check(values),
  }),
};

/** The first word is an id if it looks like a whole one, or starts that of a pending request. */
async function parseIdAndReason(typed: string, { call }: Client): Promise<{ id?: string; reason: string }> {
  const [word, rest] = firstWord(typed);
  const pending = await call('approvals.list', {});
  const isId =
    (WHOLE_ID.test(word) && /\d/.test(word)) || (word.length >= 3 && pending.some(({ id }) => id.startsWith(word)));
  return isId ? { id: word, reason: rest } : { reason: typed };
}
