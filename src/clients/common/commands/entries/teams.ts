import { table } from '../../../../lib/text/phrases.ts';
import { originOf } from '../../connect.ts';
import { OFFERS } from '../offers.ts';
import { firstWord, required, type SlashCommand, wordsOf } from '../slash-arguments.ts';

export const teamCommands: SlashCommand[] = [
  {
    name: 'role',
    args: 'NAME|both ROLE [DUTIES]',
    summary: 'Make an agent implementer, reviewer, collaborator, lead, or a role of your own',
    choices: ['both', 'all'],
    offers: (earlier) => earlier.length === 1 && OFFERS.roles,
    async run({ call }, rest) {
      const [name, more] = firstWord(rest);
      const [role, duties] = firstWord(more);
      const agents = await call('teams.setRole', {
        name: required(name, "The agent's name"),
        role: required(role, 'The role'),
        duties,
      });
      return `The role of ${agents.join(', ')} is now ${role.toLowerCase()}.`;
    },
  },
  {
    name: 'mode',
    args: '[TEXT|off]',
    summary: 'Tell every agent how to work from now on',
    async run({ call }, rest) {
      if (rest.trim() === '') {
        const { mode } = await call('teams.orders', {});
        return mode === null ? 'No mode is set.' : `The mode is: ${mode}`;
      }
      const told = await call('teams.setMode', { mode: /^off\s*$/i.test(rest) ? '' : rest });
      return `Told ${told.join(', ') || 'nobody yet; agents that start later are told'}.`;
    },
  },
  {
    name: 'team',
    args: '[save] [TEAM]',
    summary: 'List the teams, start one, or save the running agents as one',
    choices: ['save'],
    offers: (earlier) => earlier.length === 0 && OFFERS.teams,
    async run({ call, place }, rest) {
      const [word, name] = wordsOf(rest);
      if (word === 'save')
        return `Saved ${(await call('teams.save', { name: required(name, "The team's name") })).join(', ')} as ${name}.`;
      if (word) {
        const { started } = await call('hub.up', { team: word, origin: originOf(place) });
        return started.length > 0 ? `Started ${started.join(', ')}.` : `All of ${word} are running already.`;
      }
      const teams = Object.entries(await call('teams.list', {})).map(([team, agents]) => [team, agents.join(', ')]);
      return table(['TEAM', 'AGENTS'], teams, 'No teams yet. Save one with /team save NAME.');
    },
  },
];
