import { formatTable } from '../../../lib/text/phrases.ts';
import { originOf } from '../../common/connect.ts';
import { slashCommand } from '../define.ts';
import { OFFERS } from '../offers.ts';
import { argument, text } from '../parameters.ts';
import { required } from '../slash-arguments.ts';

export const teamCommands = {
  role: slashCommand('Make an agent implementer, reviewer, collaborator, lead, or a role of your own', {
    usage: 'NAME|both ROLE [DUTIES]',
    params: {
      name: argument('<name>', { missing: "The agent's name", choices: ['both', 'all'] }),
      role: argument('<role>', { offers: OFFERS.roles }),
      duties: text('[duties]'),
    },
    run: async ({ call }, values) =>
      `The role of ${(await call('teams.setRole', values)).join(', ')} is now ${values.role.toLowerCase()}.`,
  }),
  mode: slashCommand('Tell every agent how to work from now on', {
    usage: '[TEXT|off]',
    params: { mode: text('[text]') },
    async run({ call }, { mode }) {
      if (!mode) {
        const orders = await call('teams.orders', {});
        return orders.mode === null ? 'No mode is set.' : `The mode is: ${orders.mode}`;
      }
      const notified = await call('teams.setMode', { mode: /^off\s*$/i.test(mode) ? '' : mode });
      return `Told ${notified.join(', ') || 'nobody yet; agents that start later are told'}.`;
    },
  }),
  team: slashCommand('List the teams, start one, or save the running agents as one', {
    usage: '[save] [TEAM]',
    params: { team: argument('[team]', { choices: ['save'], offers: OFFERS.teams }), newTeam: argument('[name]') },
    quotes: true,
    async run({ call, location }, { team, newTeam }) {
      if (team === 'save')
        return `Saved ${(await call('teams.save', { name: required(newTeam, "The team's name") })).join(', ')} as ${newTeam}.`;
      if (team) {
        const { started } = await call('hub.up', { team, origin: originOf(location) });
        return started.length > 0 ? `Started ${started.join(', ')}.` : `All of ${team} are running already.`;
      }
      const rows = Object.entries(await call('teams.list', {})).map(([name, agents]) => [name, agents.join(', ')]);
      return formatTable(['TEAM', 'AGENTS'], rows, 'No teams yet. Save one with /team save NAME.');
    },
  }),
};
